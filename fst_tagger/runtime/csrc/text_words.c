/* The words that the splitter knows. text/words.py says what each list means, and a test keeps
 * the two alike. A word has at most 8 bytes, and a space after it. */
#include "text.h"

static const struct { u16 list; const char *words; } lists[] = {
    {ABBREVIATION,
     "mr mrs dr jr sr st mt ft prof messrs mme mlle esq inc corp ltd co bros dept univ assn ave "
     "blvd rd hwy apt etc al approx esp incl misc attn govt jan feb apr aug sept oct nov dec "
     "tues thur thurs fri yrs mfg intl natl lb lbs oz sq cu "},
    {NAME,
     "ms gen lt col maj capt cmdr adm sgt cpl pvt gov sen sens rep reps rev hon pres supt drs fr "
     "ste jun jul sep mon tue wed thu ala ariz calif colo conn fla ga kan ky md mich minn neb "
     "nev okla tenn va vt wis wyo del ill ind la mo mont ore wash brig wm "},
    {LEADING, "vs v cf viz e.g i.e eg ie mr mrs messrs mme mlle "},
    {NUMBERED,
     "no nos art ch chap sec sect para vol vols p pp fig figs eq eqs ref ext tel ph fax c ca "
     "est op ver mar sat sun rs "},
    {STARTER,
     "a an the this that these those there here i it he she we they you my his her its our their "
     "your but and or so yet if when while what where who why how as in on at for after before "
     "however then now also some many most all both each no not do does did is are was please "
     "thanks let although because since though once with by from to during despite one such "
     "other another any every everyone nobody nothing someone later instead still thus yes well "
     "just even only can could would should have has had were thank "},
    {PREFIX,
     "e anti arch co counter de ex inter intra macro micro mid mini mis multi neo non over pan "
     "post pre pro pseudo psycho quasi re semi socio sub super tri ultra un uni vice "},
    {UNIT,
     "am pm a.m p.m k m b bn mm cm km ft in mi mph g mg kg lb lbs oz ml kb mb gb tb hz khz mhz "
     "ghz ms sec min mins minutes h hr hrs hour hours day days week weeks yr yrs year years x "
     "million percent "},
    {CLITIC, "s m d ll re ve "},
    {ELISION, "em n til till tis twas cause bout "},
    {CLIPPED,
     "ol bein comin darlin doin drinkin feelin gettin givin goin havin kiddin livin lookin lovin "
     "makin mornin nothin playin runnin sayin sittin somethin takin talkin tellin thinkin tryin "
     "waitin walkin workin "},
    {DOMAIN_NAME, "com org net edu gov info io uk ca au de fr ly "},
    {FUSED,
     "can|not gon|na wan|na got|ta out|ta lem|me gim|me do|nt does|nt did|nt ca|nt wo|nt ai|nt "
     "is|nt are|nt was|nt were|nt has|nt have|nt had|nt could|nt would|nt should|nt i|m i|ve "
     "you|re you|ve you|ll they|re they|ve that|s what|s there|s "},
};

static void note(KnownWords *known, u64 key, u8 when) {
    u8 *entry = known->filter + word_hash(key, FILTER_BITS);
    if (*entry < when) *entry = when;
}

const KnownWords *fst_known_words(fst_workspace *workspace) {
    if (workspace->known_words.at) return workspace->known_words.at;
    KnownWords *known = fst_reserve(workspace, &workspace->known_words, sizeof *known);
    if (!known) return NULL;
    memset(known, 0, sizeof *known);
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        for (const char *next = lists[i].words; *next; next++) {
            u8 word[8] = {0};
            size_t length = 0, cut = 0;
            for (; *next != ' '; next++) {
                if (*next == '|')
                    cut = length;
                else
                    word[length++] = (u8)*next;
            }
            u64 key = word_key(word, length);
            size_t slot = word_slot(known, key);
            known->keys[slot] = key;
            known->lists[slot] |= (u16)(lists[i].list | cut << CUT_SHIFT);
            if (cut) note(known, key, ALWAYS);
            if (lists[i].list & (ABBREVIATION | NAME | LEADING | NUMBERED)) note(known, key, IF_STOPPED);
        }
    }
    for (u64 initial = 'a'; initial <= 'z'; initial++) note(known, initial, IF_STOPPED);
    return known;
}
