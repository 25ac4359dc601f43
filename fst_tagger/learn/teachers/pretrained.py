"""Open a Hugging Face encoder by its name or its folder."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from safetensors import SafetensorError
from transformers import AutoConfig, AutoModel, AutoTokenizer
from transformers.utils import logging

from fst_tagger.errors import TaggerError

# Longer words are addresses and codes, whose start and end say enough.
_WORD_CHARACTERS, _WORD_PIECES = 40, 16
# Attention costs the square of this.
_WINDOW_PIECES = 256


class Pretrained:
    """An encoder and its word pieces. No code that comes with a model is ever run."""

    def __init__(self, name: str) -> None:
        with _opening(name):
            config = AutoConfig.from_pretrained(name, trust_remote_code=False)
            if config.is_encoder_decoder or not hasattr(config, "vocab_size"):
                cause = "this is not a text encoder; choose a model of BERT's or RoBERTa's kind"
                raise TaggerError(cause, name)
            tokenizer = AutoTokenizer.from_pretrained(name, trust_remote_code=False)
            if len(tokenizer) <= len(tokenizer.all_special_ids):
                raise ValueError("its tokenizer is missing")
            self.model: Any = AutoModel.from_pretrained(name, trust_remote_code=False).float()
        self.pieces = WordPieces(tokenizer, getattr(config, "max_position_embeddings", 512))
        # A name is not enough to find saved work by: a folder's model may be replaced.
        total = hashlib.sha256()
        for weights in self.model.parameters():
            total.update(weights.detach().contiguous().numpy().data)
        self.fingerprint = total.hexdigest()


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
        # How many pieces fit between them. RoBERTa keeps two positions for padding.
        self.most = min(_WINDOW_PIECES, positions - 2) - len(self.before) - len(self.after)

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
    except (OSError, ValueError, SafetensorError) as error:
        reason = str(error).strip().partition("\n")[0].rstrip(".")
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
