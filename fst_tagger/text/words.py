"""The words that the splitter knows, in lower case. A test compares csrc/text_words.c."""

from __future__ import annotations

# These keep their period.
ABBREVIATION = frozenset(
    """mr mrs dr jr sr st mt ft prof messrs mme mlle esq inc corp ltd co bros dept univ
    assn ave blvd rd hwy apt etc al approx esp incl misc attn govt jan feb apr aug
    sept oct nov dec tues thur thurs fri yrs mfg intl natl lb lbs oz sq cu""".split()
)

# These keep it when they are written as `Gen` is.
NAME = frozenset(
    """ms gen lt col maj capt cmdr adm sgt cpl pvt gov sen sens rep reps rev hon pres
    supt drs fr ste jun jul sep mon tue wed thu ala ariz calif colo conn fla ga kan
    ky md mich minn neb nev okla tenn va vt wis wyo del ill ind la mo mont ore wash
    brig wm""".split()
)

# These keep it, and do not end a sentence.
LEADING = frozenset("vs v cf viz e.g i.e eg ie mr mrs messrs mme mlle".split())

# These keep it before a number.
NUMBERED = frozenset(
    """no nos art ch chap sec sect para vol vols p pp fig figs eq eqs ref ext tel ph fax
    c ca est op ver mar sat sun rs""".split()
)

# With a capital, these start a sentence even after an abbreviation.
STARTER = frozenset(
    """a an the this that these those there here i it he she we they you my his her its
    our their your but and or so yet if when while what where who why how as in on
    at for after before however then now also some many most all both each no not do
    does did is are was please thanks let although because since though once with by
    from to during despite one such other another any every everyone nobody nothing
    someone later instead still thus yes well just even only can could would should
    have has had were thank""".split()
)

# These keep their hyphen.
PREFIX = frozenset(
    """e anti arch co counter de ex inter intra macro micro mid mini mis multi neo non
    over pan post pre pro pseudo psycho quasi re semi socio sub super tri ultra un uni
    vice""".split()
)

# These part from a number before them.
UNIT = frozenset(
    """am pm a.m p.m k m b bn mm cm km ft in mi mph g mg kg lb lbs oz ml kb mb gb tb hz
    khz mhz ghz ms sec min mins minutes h hr hrs hour hours day days week weeks yr yrs
    year years x million percent""".split()
)

# With an apostrophe before them, these part from their word.
CLITIC = frozenset("s m d ll re ve".split())

# These keep an apostrophe before them.
ELISION = frozenset("em n til till tis twas cause bout".split())

# These keep an apostrophe after them.
CLIPPED = frozenset(
    """ol bein comin darlin doin drinkin feelin gettin givin goin havin kiddin livin
    lookin lovin makin mornin nothin playin runnin sayin sittin somethin takin
    talkin tellin thinkin tryin waitin walkin workin""".split()
)

# A slash after a period and one of these continues an address.
DOMAIN_NAME = frozenset("com org net edu gov info io uk ca au de fr ly".split())

# These are two words.
FUSED = frozenset(
    """can|not gon|na wan|na got|ta out|ta lem|me gim|me do|nt does|nt did|nt ca|nt wo|nt
    ai|nt is|nt are|nt was|nt were|nt has|nt have|nt had|nt could|nt would|nt
    should|nt i|m i|ve you|re you|ve you|ll they|re they|ve that|s what|s there|s""".split()
)
