import pytest

from fst_tagger import TaggerError, evaluate
from fst_tagger.formats.iob import chunks_of, labels_of
from tests.support import grammar_of


@pytest.mark.parametrize(
    "labels, chunks",
    [
        ("B-NP I-NP B-NP O", [("NP", 0, 2), ("NP", 2, 3)]),
        ("I-NP I-NP O I-NP", [("NP", 0, 2), ("NP", 3, 4)]),
        ("B-NP I-VP I-VP", [("NP", 0, 1), ("VP", 1, 3)]),
        ("B-NP E-NP S-NP I-NP L-NP U-NP", [("NP", 0, 2), ("NP", 2, 3), ("NP", 3, 5), ("NP", 5, 6)]),
        ("B-NP-SBJ I-NP-SBJ NN I-NP-SBJ", [("NP-SBJ", 0, 2), ("NP-SBJ", 3, 4)]),
    ],
)
def test_labels_mark_chunks(labels, chunks):
    assert chunks_of(labels.split()) == chunks
    for iob1 in (False, True):
        assert chunks_of(labels_of(chunks, len(labels.split()), iob1)) == chunks


def scored(*sentences, **options):
    """Each sentence is its right labels and the given ones, which the chunker passes through."""
    echo = grammar_of("B-NP -> B-NP if tag[-1] = I-NP or B-VP or O", settings="column = chunk")
    pairs = (zip(given.split(), gold.split(), strict=True) for gold, given in sentences)
    return evaluate([[("w", *pair) for pair in each] for each in pairs], echo, **options)


def test_a_chunk_is_right_only_in_type_and_both_ends():
    result = scored(
        ("B-NP I-NP B-VP B-NP I-NP", "B-NP I-NP B-PP B-NP B-NP"),
        ("B-NP B-VP", "I-NP B-VP"),  # no chunk goes on from the sentence before
    )
    assert (result.precision, result.recall, result.f1) == (3 / 6, 3 / 5, 6 / 11)
    assert result.f1_by_type == {"NP": 4 / 7, "VP": 2 / 3, "PP": 0}
    assert result.types["NP"] == {"count": 3, "precision": 2 / 4, "recall": 2 / 3, "f1": 4 / 7}
    assert result.accuracy == 4 / 7
    assert "all             5     50.00%     60.00%     54.55%" in str(result)


def test_no_chunks_score_nothing():
    result = scored(("O O", "O O"))
    assert (result.accuracy, result.f1, result.f1_by_type) == (1, 0, {})
    assert "0.00%" in str(result)


def test_a_chunker_is_scored_on_no_other_column():
    with pytest.raises(TaggerError, match="leave out --column"):
        scored(("O", "O"), column="upos")
