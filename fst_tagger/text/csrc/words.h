/* The words that the splitter knows. known_words.c includes this file and text/words.py parses it.
 * A word is in lower case, has at most 8 letters, and a space after it. In STARTER, PACKAGE, SPEECH,
 * MONTH and WHEN, a longer word is listed by its first 8. */

/* These keep their period. */
{ABBREVIATION,
 "mr mrs dr jr sr st mt ft prof messrs mme mlle esq inc corp ltd co bros dept univ assn ave blvd "
 "rd hwy apt al approx esp incl misc attn govt jan feb apr aug sept oct nov dec tues thur thurs "
 "fri yrs mfg intl natl lb lbs oz sq cu tbsp tbsps tbs tblsp tsp tsps fl fl.oz sq.ft pkg pkgs "
 "doz qty avg appt assoc asst atty ctr pkwy mtn bldg mgr mgmt pty contd excl abbr abbrev resp "
 "ibid b.sc m.sc d.phil w.va n.mex n.dak s.dak subsp ssp "},

/* These keep it when they are written as `Gen` is. */
{NAME,
 "ms gen lt col maj capt cmdr adm sgt cpl pvt gov sen sens rep reps rev hon pres supt drs fr ste "
 "jun jul sep mon tue wed thu ala ariz calif colo conn fla ga kan ky md mich minn neb nev okla "
 "tenn va vt wis wyo del ill ind la mo mont ore wash brig wm kans nebr oreg wisc ont que sts "
 "msgr insp det spc pfc lieut amb secy treas cir supp civ crim evid proc stat cong sess ct dist "
 "jud const regs amend bankr biol chem phys natl acad soc psychol physiol engl lett sci suppl "
 "ins mut transp envtl educ hosp servs cnty rptr "},

/* So do these, but they are words too, so any capital after them starts a sentence. */
{SHORT_NAME,
 "ark mass miss pa penn tex cal sat sun mar fed app ann pub "},

/* These keep it however they are written, and any capital after them starts a sentence. */
{OFTEN_LAST,
 "etc sp spp seq "},

/* These keep it after a number, and any capital after them starts a sentence. */
{MEASURE,
 "in yd yds mi mm cm km g mg kg ml c gal gals pt pts qt qts pc pcs sec secs min mins hr hrs wk "
 "wks mo mos yr deg pct mil wt "},

/* These keep it, and do not end a sentence. */
{LEADING,
 "vs v cf viz e.g i.e eg ie mr mrs messrs mme mlle "},

/* These keep it before a number. */
{NUMBERED,
 "no nos art ch chap sec sect para vol vols p pp fig figs eq eqs ref ext tel ph fax c ca est op "
 "ver mar sat sun rs pg pgs rm eqn eqns refs suppl chs paras "},

/* So do these, if they are written as `Tab` is: parts of papers, laws and scripture. */
{CITED,
 "tab tabs lem prop def alg ex exh app ann ed pt cl sch reg res doc rec ser ep div thm exod "
 "num deut judg kgs chr chron neh esth ps psa pss prov eccl eccles isa jer ezek hos obad hab "
 "zeph hag zech mk lk jn rom cor gal eph thess philem heb macc "},

/* These are names too, so they keep it only before a chapter and verse. */
{VERSED,
 "lev josh sam lam dan mic mal matt phil tim jas pet "},

/* These keep it before a small letter or a number, unless their sentence starts with a small letter. */
{SHORTENED,
 "conc concn dil aq soln sol satd anhyd temp max min vol var cv gen nov fam aff syn sect equiv "
 "eq mol abs rel est diam ca cca prep exp calc obs std coeff const ed eds trans ref fig ex orig "
 "adj adv pl cert supp reg gov elev lat alt inj pkt ea ins sig sat id "},

/* Other short words with no vowel are taken for such abbreviations, but not these. */
{UNSHORTENED,
 "hm hmm hmmm mm mmm mhm shh pfft thx thnx pls plz btw brb tbh smh wtf ffs ftw jk np nvm rn bc "
 "ppl tv pc pcs cd cds dvd dvds pm th nd rd bbq ssh ftp http html css php pdf sql xml xp vm hdd "
 "ssd dns vlc gtk ntfs "},

/* These keep an exclamation mark when they are written as `Yahoo` is. */
{EXCLAIMED,
 "yahoo jeopardy joomla wham "},

/* Before these, so does any name within a sentence. */
{LINK,
 "at in on of for from with by to as is was were has had and or which during since until "
 "after before into through last next again twice "},

/* A sentence that starts with one of these does not end at once with a time: `At 5 p.m. Tom left`. */
{FRONTED,
 "at by around about after before until from since "},

/* These go on with a time, as a MONTH does. */
{WHEN,
 "monday tuesday wednesda thursday friday saturday sunday mon tue tues wed thu thur thurs fri "
 "sat sun et est edt ct cst cdt mt mst mdt pt pst pdt gmt utc bst cet cest ist jst aest eastern "
 "central mountain pacific "},

/* These make one token of a date such as `03-Aug-2019`. */
{MONTH,
 "jan feb mar apr may jun jul aug sep sept oct nov dec january february march april june july "
 "august septembe october november december "},

/* After a quoted question and a name, these show that the name is the speaker's. */
{SPEECH,
 "said says asked asks cried cries called calls shouted shouts yelled yells demanded demands "
 "exclaime replied replies answered whispere whispers wondered wonders inquired enquired snapped "
 "screamed shrieked gasped muttered murmured repeated added begged pleaded urged ordered roared "
 "growled wailed barked hissed insisted proteste queried suggeste echoed continue interrup "
 "retorted bellowed groaned wrote writes told thought warned teased "},

/* These number a list's items, as single letters do. */
{ROMAN,
 "ii iii iv vi vii viii ix xi xii xiii xiv xv xvi xvii xviii xix xx "},

/* With a capital, these start a sentence even after an abbreviation. */
{STARTER,
 "a an the this that these those there here i it he she we they you my his her its our their "
 "your but and or so yet if when while what where who why how as in on at for after before "
 "however then now also some many most all both each no not do does did is are was please thanks "
 "let although because since though once with by from to during despite one such other another "
 "any every everyone nobody nothing someone later instead still thus yes well just even only can "
 "could would should have has had were thank maybe perhaps sorry finally anyway which whether "
 "unless until moreover meanwhil therefor furtherm neverthe otherwis hence several few others "
 "neither nor again sometime today unfortun addition similarl conseque accordin among without "},

/* A period and a capital after one of these make a name in a program, as in `io.Reader`. */
{PACKAGE,
 "abc argparse array ast asyncio bufio bytes calendar collecti configpa context csv ctypes "
 "datetime decimal email enum errors exec fmt fraction gzip http io ioutil json keras layers "
 "log logging mailbox math models multipro net nn np numpy os pandas pathlib pd pickle plt "
 "queue random re reflect regexp self smtplib socket sort sql ssl std strconv string strings "
 "struct subproce sync sys tarfile testing tf threadin tk tkinter torch ttk types typing "
 "unittest url uuid xml zipfile "},

/* These keep their hyphen. */
{PREFIX,
 "e anti arch co counter de ex inter intra macro micro mid mini mis multi neo non over pan post "
 "pre pro pseudo psycho quasi re semi socio sub super tri ultra un uni vice "},

/* These part from a number before them. */
{UNIT,
 "am pm a.m p.m k m b bn mm cm km ft in mi mph g mg kg lb lbs oz ml kb mb gb tb hz khz mhz ghz "
 "ms sec min mins minutes h hr hrs hour hours day days week weeks yr yrs year years x million "
 "percent tbsp tsp "},

/* With an apostrophe before them, these part from their word. */
{CLITIC,
 "s m d ll re ve "},

/* These keep an apostrophe before them. */
{ELISION,
 "em n til till tis twas cause bout "},

/* These keep an apostrophe after them. */
{CLIPPED,
 "ol bein comin darlin doin drinkin feelin gettin givin goin havin kiddin livin lookin lovin "
 "makin mornin nothin playin runnin sayin sittin somethin takin talkin tellin thinkin tryin "
 "waitin walkin workin "},

/* A slash after a period and one of these continues an address. */
{DOMAIN_NAME,
 "com org net edu gov info io uk ca au de fr ly "},

/* Between two hyphens, these are the Penn Treebank's names for brackets. */
{BRACKET,
 "lrb rrb lsb rsb lcb rcb "},

/* These are two words. */
{FUSED,
 "can|not gon|na wan|na got|ta out|ta lem|me gim|me do|nt does|nt did|nt ca|nt wo|nt ai|nt "
 "is|nt are|nt was|nt were|nt has|nt have|nt had|nt could|nt would|nt should|nt i|m i|ve you|re "
 "you|ve you|ll they|re they|ve that|s what|s there|s "},
