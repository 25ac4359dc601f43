"""Images with a right checksum and wrong contents, through the Python interface of each runtime."""

from array import array
from contextlib import suppress

from fst_tagger import ArtifactError, info
from fst_tagger.artifact.directory import write_sections
from fst_tagger.artifact.image import from_bytes, to_bytes
from fst_tagger.artifact.parts import sections_of
from fst_tagger.pipeline.tagger import core_of, open_image
from fuzz import samples

_WORDS = "a b cs A xs Cs un-a b-12 e\u0301 Été an-unusually-long-word as b a a cs .".split()


def fuzz(random, runs):
    """Each image is refused, or tags. Returns how many times one tagged."""
    images = [data for _, data in samples.small_images()]
    answers = 0
    for _ in range(runs):
        image = from_bytes(random.choice(images))
        if random.random() < 0.15:
            data = _with_wrong_directory(random, image)
        else:
            data = random.choice((to_bytes, samples.to_format_1))(_damaged(random, image))
        for runtime in ("c", "python"):
            with suppress(ArtifactError):
                tagger = open_image(data, runtime=runtime)
                assert len(tagger.k_best(_WORDS, random.choices("ABCQ", k=len(_WORDS)))) == 17
                if not core_of(tagger).bare:
                    assert len(tagger.tag(_WORDS)) == 17 and tagger.tag_text(" ".join(_WORDS))
                answers += 1
                info(tagger)
    return answers


def _damaged(random, image):
    arrays = list(_arrays(image))
    for items in random.choices(arrays, k=random.choice((1, 1, 2, 3))):
        step, bits = random.randint(-2, 2), 8 * items.itemsize
        at = random.randrange(len(items) or 1)
        if not items or random.random() < 0.2:
            items[random.choice((at, -1, len(items))) :] = array(items.typecode, [0] * step)
            continue
        near = items[at] + (step << random.choice((0, 8, 16)))
        flipped = items[at] ^ 1 << random.randrange(bits)
        value = random.choice((step, near, flipped, len(random.choice(arrays)) + step))
        for place in range(len(items)) if random.random() < 0.1 else [at]:
            items[place] = value % (1 << bits)
    return image


def _with_wrong_directory(random, image):
    sections = dict(sections_of(image))
    name, other = random.sample(sorted(sections), 2)
    section = sections.pop(name)
    sections |= random.choice(
        (
            {},
            {name: sections[other]},
            {name: section._replace(width=1)},
            {name: section._replace(required=not section.required)},
            {name.replace(".0.", ".7.").replace("s.", "z."): section},
            {name: section, f"{other}2": section._replace(required=random.random() < 0.5)},
        )
    )
    return write_sections(sections, image.fingerprint)


def _arrays(part):
    if isinstance(part, array):
        yield part
    elif isinstance(part, tuple | list):
        for each in part:
            yield from _arrays(each)
