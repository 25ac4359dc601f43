"""Open a Hugging Face encoder by its name or its folder."""

from __future__ import annotations

import hashlib
import os
import pickle
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import torch
from safetensors import SafetensorError
from transformers import AutoConfig, AutoModel, AutoTokenizer, PretrainedConfig
from transformers.utils import logging

from fst_tagger.errors import TaggerError
from fst_tagger.learn.teachers.architectures import (
    check_settings,
    fault_of,
    fewest_pieces,
    first_line,
    no_encoder,
)

# Longer words are addresses and codes, whose start and end say enough.
_WORD_CHARACTERS, _WORD_PIECES = 40, 16
# Attention costs the square of this.
_WINDOW_PIECES = 256


class Pretrained:
    """An encoder and its word pieces. No code that comes with a model is ever run."""

    def __init__(self, name: str) -> None:
        with _opening(name):
            check_settings(PretrainedConfig.get_config_dict(name)[0], name)
            config = AutoConfig.from_pretrained(name, trust_remote_code=False)
            if config.is_encoder_decoder:
                raise no_encoder(config.model_type, "has a decoder too", name)
            if not hasattr(config, "vocab_size"):
                raise no_encoder(config.model_type, "has no vocabulary", name)
            tokenizer = AutoTokenizer.from_pretrained(name, trust_remote_code=False)
            if len(tokenizer) <= len(tokenizer.all_special_ids):
                raise ValueError("its tokenizer is missing")
            self.model: Any = _read_model(name)
            self.pieces = WordPieces(tokenizer, getattr(config, "max_position_embeddings", 0))
            self._try_out(name)
        # A name is not enough to find saved work by: a folder's model may be replaced.
        total = hashlib.sha256()
        for weights in self.model.parameters():
            total.update(weights.detach().contiguous().numpy().data)
        self.fingerprint = total.hexdigest()

    def _try_out(self, name: str) -> None:
        """No list of architectures stays complete, so the model itself shows what it can do."""
        piece, before, after = self.pieces.cut(["a"])[0][-1], self.pieces.before, self.pieces.after
        rest = [piece] * fewest_pieces(self.model) + after
        sentences = ([*before, piece, each, *rest] for each in (piece, abs(piece - 1)))
        if fault := fault_of(self.model, *sentences):
            raise no_encoder(self.model.config.model_type, fault, name)


def _read_model(name: str) -> Any:
    # Weights in a .bin file are a pickle, which could make an older torch run code.
    only_safetensors = True if torch.__version__ < "2.10" else None
    model, report = AutoModel.from_pretrained(
        name, trust_remote_code=False, use_safetensors=only_safetensors, output_loading_info=True
    )
    # Without its own code, a model may pass for a known kind and yet share no weights with it.
    if 2 * len(report["missing_keys"]) > len(model.state_dict()):
        raise ValueError(f"its weights are not those of `{model.config.model_type}`")
    return model.float()


class WordPieces:
    """Cuts words into the pieces that an encoder has vectors for."""

    def __init__(self, tokenizer: Any, positions: int) -> None:
        self._tokenizer = tokenizer
        self.padding: int = tokenizer.pad_token_id or 0
        # The marks that the encoder expects around a sentence, such as [CLS] and [SEP].
        framed = tokenizer("a", return_special_tokens_mask=True)
        ids, is_mark = framed["input_ids"], framed["special_tokens_mask"]
        self.before: list[int] = ids[: is_mark.index(0)]
        self.after: list[int] = ids[len(ids) - is_mark[::-1].index(0) :]
        # RoBERTa keeps two positions for padding, and XLNet has no limit.
        room = min(_WINDOW_PIECES, positions - 2) if positions > 0 else _WINDOW_PIECES
        # How many pieces fit between the marks.
        self.most = room - len(self.before) - len(self.after)

    def cut(self, words: list[str]) -> list[list[int]]:
        """Each word gets at least one piece, even a word that the tokenizer drops."""
        spaced = [" " + word[:_WORD_CHARACTERS] for word in words]
        found = self._tokenizer(spaced, add_special_tokens=False, return_attention_mask=False)
        unknown = [self._tokenizer.unk_token_id or 0]
        return [ids[:-1][: _WORD_PIECES - 1] + ids[-1:] or unknown for ids in found["input_ids"]]


@contextmanager
def _opening(name: str) -> Iterator[None]:
    """Silence the library's report on the unused output layer, and explain its failures."""
    verbosity = logging.get_verbosity()
    logging.set_verbosity_error()
    had_bars = logging.is_progress_bar_enabled()
    logging.disable_progress_bar()
    try:
        yield
    except ImportError as error:
        raise TaggerError(
            f"this teacher needs another package ({first_line(error)})", name
        ) from None
    except pickle.UnpicklingError:
        cause = "its weights are damaged, or hold code, which is never run"
        raise TaggerError(f"{cause}; choose a model with safetensors weights", name) from None
    except (OSError, ValueError, RuntimeError, SafetensorError) as error:
        reason = first_line(error)
        remedy = (
            "the folder must hold an encoder and its tokenizer, as `save_pretrained` writes them"
            if os.path.isdir(name)
            else "name a Hugging Face encoder or a folder that holds one, and check the network"
        )
        raise TaggerError(f"cannot open this teacher ({reason}); {remedy}", name) from None
    finally:
        logging.set_verbosity(verbosity)
        if had_bars:
            logging.enable_progress_bar()
