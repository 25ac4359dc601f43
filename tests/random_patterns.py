"""Random regular expressions, and characters on which their parts disagree."""

CHARACTERS = "aAbk1_ -\né٣\u212a"
_ATOMS = (
    *"aAbk1-.é", r"\n", r"\ ", r"\d", r"\D", r"\w", r"\W", r"\s", r"\S",
    "[a-k]", "[^a]", r"[^\W\d]", r"[A-Z\d]", r"[^a-z\n]",
)  # fmt: skip
_ANCHORS = (
    "^", "$", "$", "$", r"\A", r"\Z", r"\b", r"\B", "(?=k)", r"(?!\d)", "(?<=.)", "(?<![a-k])",
)  # fmt: skip
_REPEATS = ("*", "+", "?", "*?", "+?", "{2}", "{0}", "{,2}", "{1,3}", "{2,}")
GROUPS = ("(", "(?:", "(?i:", "(?-i:", "(?s:", "(?m:")


def random_pattern(random, groups=(*GROUPS, "(?a:")):
    def sequence(depth):
        return "".join(item(depth) for _ in range(random.randint(depth == 0, 3)))

    def item(depth):
        roll = random.random()
        if roll < 0.2:
            return random.choice(_ANCHORS)
        text = random.choice(_ATOMS)
        if roll < 0.45 and depth < 2:
            branches = (sequence(depth + 1) for _ in range(random.randint(1, 2)))
            text = f"{random.choice(groups)}{'|'.join(branches)})"
        return text + (random.choice(_REPEATS) if random.random() < 0.4 else "")

    return random.choice(("", "", "", "(?i)", "(?s)", "(?m)", "(?a)", "(?ix)")) + sequence(0)


def random_words(random, count, characters=CHARACTERS):
    longer = ("".join(random.choices(characters, k=random.randint(2, 5))) for _ in range(count))
    return ["", *characters, *longer]
