"""Tiny random models of many kinds: each teaches, or is refused by name."""

import json
import os
import string

import pytest

from fst_tagger import TaggerError, train

pytestmark = pytest.mark.slow

CORPUS = [[("a", "A"), ("b", "B")]] * 4
PIECES = ["[UNK]", "[CLS]", "[PAD]", "[SEP]", "[MASK]", *string.ascii_lowercase]
USUAL = {"hidden_size": 8, "num_attention_heads": 2, "num_hidden_layers": 12}
NARROW = USUAL | {"intermediate_size": 8}
ENCODERS = {
    "bert": NARROW,
    "roberta": NARROW,
    "deberta-v2": NARROW,
    "albert": NARROW,
    "modernbert": NARROW | {"pad_token_id": 2},
    "distilbert": USUAL | {"hidden_dim": 8},
    "xlm": USUAL,
    "flaubert": USUAL,
    "xlnet": {"d_model": 8, "n_head": 2, "d_head": 4, "n_layer": 12, "d_inner": 8},
    "funnel": {"d_model": 8, "n_head": 2, "d_inner": 8, "architectures": ["FunnelModel"]},
}


@pytest.fixture
def teach(tmp_path):
    (tmp_path / "raw").write_text("b\n\n" + "a b " * 200)
    return lambda: train(CORPUS, raw=tmp_path / "raw", teacher=tmp_path, templates="brill")


def save(folder, kind, settings):
    from tokenizers import Tokenizer, models, pre_tokenizers, processors
    from transformers import AutoConfig, AutoModel, PreTrainedTokenizerFast

    model = AutoModel.from_config(AutoConfig.for_model(kind, vocab_size=len(PIECES), **settings))
    model.save_pretrained(folder)
    cutter = Tokenizer(models.WordLevel({x: n for n, x in enumerate(PIECES)}, "[UNK]"))
    cutter.pre_tokenizer = pre_tokenizers.Whitespace()
    marks = [("[CLS]", 1), ("[SEP]", 3)]
    cutter.post_processor = processors.TemplateProcessing("[CLS] $A [SEP]", special_tokens=marks)
    PreTrainedTokenizerFast(tokenizer_object=cutter, pad_token="[PAD]").save_pretrained(folder)
    return model


def change_config(folder, **changes):
    path = folder / "config.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


@pytest.mark.parametrize("kind", ENCODERS)
def test_an_encoder_teaches(tmp_path, teach, kind):
    save(tmp_path, kind, ENCODERS[kind])
    assert set(teach().lexicon) == {"a", "b"}


@pytest.mark.parametrize(
    "kind, settings, reason",
    [
        ("gpt2", USUAL, "is made to write text"),
        ("bert", NARROW | {"is_decoder": True}, "does not see the words to the right"),
        ("xlm", USUAL | {"causal": True}, "does not see the words to the right"),
        ("t5", USUAL | {"d_ff": 8}, "has a decoder too"),
        ("bros", NARROW | {"hidden_size": 32}, "cannot read text alone"),
    ],
)
def test_another_model_is_refused_by_name(tmp_path, teach, kind, settings, reason):
    save(tmp_path, kind, settings)
    with pytest.raises(TaggerError, match=f"not a text encoder: `{kind}` {reason}"):
        teach()


class MakesAFolder:
    def __init__(self, path):
        self.path = str(path)

    def __reduce__(self):
        return os.mkdir, (self.path,)


def test_weights_in_a_pickle_run_no_code(tmp_path, teach, monkeypatch):
    import torch

    weights = save(tmp_path, "bert", NARROW).state_dict()
    (tmp_path / "model.safetensors").unlink()
    torch.save({**weights, "x": MakesAFolder(tmp_path / "ran")}, tmp_path / "pytorch_model.bin")
    with pytest.raises(TaggerError, match="hold code, which is never run"):
        teach()
    assert not (tmp_path / "ran").exists()
    torch.save(weights, tmp_path / "pytorch_model.bin")
    teach()
    monkeypatch.setattr(torch, "__version__", type(torch.__version__)("2.9.1"))
    with pytest.raises(TaggerError, match="model.safetensors"):
        teach()


def test_a_config_runs_no_code(tmp_path, teach):
    save(tmp_path, "bert", NARROW)
    (tmp_path / "own.py").write_text(f"import os; os.mkdir({str(tmp_path / 'ran')!r})")
    code = {"AutoConfig": "own.Config", "AutoModel": "own.Model"}
    change_config(tmp_path, model_type="own", auto_map=code)
    with pytest.raises(TaggerError, match="cannot open this teacher"):
        teach()
    assert not (tmp_path / "ran").exists()
    # The kind stays unknown, so that nothing would be fetched even without the check.
    change_config(tmp_path, attn_implementation="someone/kernel")
    with pytest.raises(TaggerError, match="`attn_implementation` would run code"):
        teach()


def test_weights_of_another_kind_are_refused(tmp_path, teach):
    save(tmp_path, "bert", NARROW)
    change_config(tmp_path, model_type="mpnet")
    with pytest.raises(TaggerError, match="its weights are not those of `mpnet`"):
        teach()
