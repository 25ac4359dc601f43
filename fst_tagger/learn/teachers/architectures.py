"""Which of Hugging Face's many kinds of model can teach, and how to make a deep one shallower."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import torch
from torch import nn
from transformers.models.auto import modeling_auto

from fst_tagger.errors import TaggerError

_FEWEST_LAYERS = 8
_REMEDY = "choose a model of BERT's or RoBERTa's kind"
# These are listed as generators of text, but read in both directions.
_BOTH_WAYS = {"xlnet", "bert-generation"}


def check_settings(settings: Mapping[str, Any], name: str) -> None:
    """Judge config.json before the library acts on it, and before any weights are fetched."""
    kind = settings.get("model_type")
    for key, value in _all_items(settings):
        names_kernel = "implementation" in key and "/" in str(value)
        if names_kernel or (value and key in ("trust_remote_code", "quantization_config")):
            cause = f"its `{key}` would run code from elsewhere, which is never done"
            raise TaggerError(f"{cause}; choose a model whose config.json has none", name)
    is_decoder = (
        kind in modeling_auto.MODEL_FOR_CAUSAL_LM_MAPPING_NAMES
        and kind not in {*modeling_auto.MODEL_FOR_MASKED_LM_MAPPING_NAMES, *_BOTH_WAYS}
        and not settings.get("use_bidirectional_attention")
    )
    if is_decoder:
        raise no_encoder(kind, "is made to write text", name)


def no_encoder(kind: object, reason: str, name: str) -> TaggerError:
    return TaggerError(f"this is not a text encoder: `{kind}` {reason}; {_REMEDY}", name)


def _all_items(settings: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for key, value in settings.items():
        yield key, value
        if isinstance(value, dict) and key != "label2id":
            yield from _all_items(value)


def fault_of(model: Any, pieces: list[int], other: list[int]) -> str | None:
    """Try the model on two sentences that differ only after their first piece."""
    ids = torch.tensor([pieces, other], device=model.device)
    mask = torch.ones_like(ids)
    try:
        # The trial must not change the random numbers that training gets.
        with torch.no_grad(), torch.random.fork_rng([]):
            vectors = model.get_input_embeddings().weight
            states = model(input_ids=ids, attention_mask=mask).last_hidden_state
    except MemoryError:
        raise
    except Exception as error:  # each kind of model fails in its own way
        return f"cannot read text alone ({first_line(error)})"
    if vectors.dim() != 2 or states.shape[:2] != ids.shape or states.dim() != 3:
        return "does not give a vector for each piece of a word"
    if states.shape[2] != getattr(model.config, "hidden_size", None):
        return "gives vectors of another width than its `hidden_size`"
    if torch.allclose(states[0, 0], states[1, 0], atol=1e-6):
        return "does not see the words to the right"
    return None


def fewest_pieces(model: Any) -> int:
    """Funnel halves a sentence in each of its blocks, and fails when nothing is left."""
    return 1 << len(getattr(model.config, "block_sizes", ()))


def first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0].rstrip(".") or type(error).__name__


def drop_top_layers(model: Any) -> None:
    """The top third of a deep encoder costs a third of the time, and tags need little of it."""
    count = getattr(model.config, "num_hidden_layers", 0)
    if not isinstance(count, int) or count <= _FEWEST_LAYERS:
        return
    kept = max(_FEWEST_LAYERS, count * 2 // 3)
    for module in model.modules():
        # XLM and FlauBERT keep each part of a layer in a list of its own, and count the layers.
        lists = [x for x in module.children() if isinstance(x, nn.ModuleList) and len(x) == count]
        for layers in lists:
            del layers[kept:]
        if lists:
            model.config.num_hidden_layers = kept
            for counter in {"n_layers", "num_layers", "num_hidden_layers"} & vars(module).keys():
                setattr(module, counter, kept)
            return
