"""The field's own words for columns, matrices and a stock's files. Add a spelling here."""

import re
from typing import NamedTuple

HEADINGS = {
    "age": "age, ages | x, age class, age group, agecap, age at capture, otolith age, oto age, "
    "scale age",
    "year": "year, yr | years",
    "class": "class, length class, size class, stage, age |",
    "mean length": "length, lengths, mean length, total length, fork length, tl, mean tl | fl, sl, "
    "len, standard length",
    "fish length": "length, length class, length from | lengths, tl, fl, sl, len, total length, "
    "fork length, standard length, lencap, length at capture, lcat, length bin, size",
    "survey length": "length, total length, tl, length tl, tot len, totlen, tlen, len, lengths, "
    "fish length, fish tl, lencap, length at capture, lgth, lngth, lng, tlngth, tlength | "
    "fish total length, fish fork length, fl, fork length, flen, flngth, flength, sl, "
    "standard length, l, size, length class, length bin, lcat, inch group, length group, "
    "length interval, length range, size class, size group, inch class, cm group, longueur, "
    "länge, largo, fork len, fork lgth, total len, total lgth, tot length, std length",
    "survey weight": "weight, wt, wgt, wght, weights, total weight, fish weight, body weight, "
    "round weight, wet weight, mass | w, tw, rwt, rnd wt, round wt, poids, gewicht, peso",
    "survey age": "age, ages, final age, fish age, agecap, age at capture, consensus age | otolith "
    "age, oto age, scale age, spine age, age otolith, age scale, annuli, agea, "
    "âge, alter, edad, ålder, alder, leeftijd",
    "survey maturity": "maturity, mat, mature, maturity stage, mat stage, maturity status | stage, "
    "gonad, gonad stage, gonad condition",
    "survey count": "count, counts, number of fish, no of fish, num fish, n fish, fish count, "
    "frequency, freq, quantity, qty, tally, number caught, catch |",
    "species": "species, spp, sp, species name, common name, species code, spec code, spp code, "
    "sp code, spec, fish species, taxon, scientific name | spc",
    "date": "date, sample date, survey date, capture date, date caught, collection date |",
    "count": "count, counts, number, numbers, catch, fish caught, frequency, n | freq",
    "initial": "initial, initial number, initial numbers, initial population, starting number, "
    "starting numbers |",
    "class survival": "survival, survival rate, annual survival, yearly survival | px, sx",
    "class fecundity": "fecundity, mean fecundity | mx, bx, eggs, fertility",
    "survival": "survival, survival rate, sx, px | gx, annual survival, yearly survival, "
    "survival probability, p, s",
    "survivorship": "survivorship, lx | proportion surviving, cumulative survival",
    "survivors": "survivors, nx, ax | number alive, number surviving, alive, n, number",
    "deaths": "deaths, qx | mortality rate",
    "births": "births, fecundity, eggs, bx, mx | fx, fertility, maternity, offspring, birth rate, "
    "daughters, daughters per female, female offspring",
    "eggs": "eggs, fecundity, h |",
    "fishing": "fishing, fishing mortality, f |",
    "weight": "weight, stock weight, mean weight, w | wt, wgt, waa, west, stock wt, wstock, mass",
    "natural mortality": "natural mortality, m, mortality | natmor, natmort, nm",
    "maturity": "maturity, mature, proportion mature | mat, matprop, pmat, prop mature, ogive",
    "selectivity": "selectivity | sel, selex, selection, vulnerability, partial recruitment",
    "catch weight": "catch weight | catch wt, weca, wcatch, cw",
    "catch": "catch, catches, catch number, catch numbers, catch at age |",
    "value": "value, data, number, numbers, n | values, freq, count",
    "slot": "slot, qname | variable, quantity",
    "units": "units | unit",
}
"""A column's usual headings, the first being its name. Those after the bar count only in a table
that has none of the usual ones."""

PLUS_GROUP = re.compile(r"x?[+.] ?(gp|grp|group)\.?|plus[ ._-]?(gp|grp|group)?|gp\+|pg|\+", re.I)
SEASONS = re.compile(r"season|step|quarter|qtr|q|month|semester|half", re.I)
GROUPS = re.compile(r"fleet|gear|area|region|sex|unit|iter|stock|species|country", re.I)
SURVEY_HINTS = {
    "date": "date|datum|fecha",
    "age": "age|oto|otolith|annuli|yrs",
    "weight": "weight|wt|wgt|mass|lb|lbs|grams",
    "maturity": "maturity",
}
"""Words that suggest a role for a survey's column, where no heading names that role outright."""
SURVEY_GROUPS = re.compile(
    r"\b(year|yr|yearcap|lake|water ?body|water|reservoir|river|stream|pond|gear|method|sex|gender"
    r"|month|season|site|station|loc|location|area|basin|survey|origin|replicate|recap|recaptured?)\b"
)
"""In the headings of columns that a survey's fish may be picked by."""
COUNT = re.compile(
    r"(total )?(number|no|nr|num|n|count) ?(of )?"
    r"(individuals?|indiv|ind|specimens|caught|captured|collected|measured|at length|fish \w+)"
    r"|total (count|caught|number|fish|no)|individuals|abundance|fish caught|anzahl|antal"
)
"""The whole of a heading, beyond those listed, that can only be a count of fish."""
CATCH = re.compile(
    r"(total|tot|net) catch( no| number)?|(catch|cat) ?(total|no|number|count|cnt)|caught"
    r"|(n|no|num|number) total|expcatchnum|number fish"
    r"|total (count|catch|number|no) (of (fish|species) ?)?((by|per|in|for) .+)?"
    r"|plus ?(counts?|cn?t)|((number|no|n|count) )?(unmeasured|not measured)"
)
"""The whole of a heading over fish caught, which may be a row's count or a whole net's."""
RAISING = re.compile(
    r"\b(rais(ing|e)|expansion|multiplier|sub ?factor)\b|^(factor|rf)$"
    r"|\b((sub ?)?sampl\w+|sub|exp|scaling|weighting|count) (factor|fac)\b"
    r"|(sampl\w*|raising|expansion|ophoog|hochrechnungs|opp?regnings)fa[ck]tor|^(faktor|facteur)$"
)
"""In the heading over the number of fish caught for each one that was measured."""
OF_MANY_LENGTHS = re.compile(
    r"(?=.*\b(length|len|tl|fl)\b).*\b(mean|avg|average|median|min|max|minimum|maximum)\b"
)
"""The start of a heading over a summary of lengths, such as "Mean length (mm)"."""
NOT_COUNTS = re.compile(
    r"\b(id|code|tag|serial|depth|temp|temperature|mesh|lat|latitude|lon|long|longitude|day|week"
    r"|time|pass|panel|effort|hours|minutes|girth|stage|sex|(fish|sample|record) (no|num|number))\b"
)
OF_ONE_FISH = re.compile(r"(fish|tag|specimen|individual|envelope|otolith) ?(id|no|num|number)?")
"""The whole of a heading that can only be over each fish's own number."""
FISH_ID = re.compile(r"\b(id|fish|fishid|tag|specimen|sample|serial|individual|envelope|otolith)\b")
SET = re.compile(
    r"(net|set|haul|tow|trawl|trap|run|bout|lift|transect|sample|sam|effort)"
    r"( ?(id|no|nr|num|number|name|rep))?"
)
"""The whole of a heading over the names of nets or runs."""
NET = re.compile(r"(net|set|haul|tow|trawl|trap|run|lift|transect)( ?(id|no|nr|num|number|rep))?")
"""Those of them that are sets even with no effort beside them. A sample may be one fish."""
EFFORT = re.compile(
    r"(effort|duration|(soak|shock|pedal|tow|haul|eff?) ?(time|dur|duration)"
    r"|(fishing|sampling|set|net) duration|(e ?fish|electrofishing) time"
    r"|(time|mins?|mns) (fished|shocked)|time sampled s(ecs?|econds)?"
    r"|((net|trap|soak|shock(er|ing)?|pedal) ?)?(nights|hours|hrs|minutes|seconds))"
    r"( (?!id|no|num|code|type|unit)\w+){0,2}"
)
"""The whole of a heading over their effort, such as "Net nights" or "Effort (min)"."""
HOW_MANY_NETS = re.compile(r"(number|no|num|n) (of )?(nets|traps|hooks|sets)")
NO_FISH = re.compile(
    r"(no|zero|0)[ _-]?(fish|catch|org(anisms?)?)([ _](caught|captured|collected))?|nfc", re.I
)
"""What stands for the species in the row of an empty net."""
RECORD_TYPE = re.compile(r"(record|rec|row|data) ?(type|kind)")
"""The whole of a heading over the kind of each row, in a table that holds several kinds."""
LENGTH_CLASS = re.compile(r"(length (group|interval|range)|(size|cm) group|(size|inch) class)\b")
"""A heading that gives way to any other column of lengths."""
LENGTH_UNIT = re.compile(r"(length|len|tl|fl) ?units?|units? (of )?length")
TIME = re.compile(r"(years?|yr|time|t|steps?|generation|month|week|day)\b", re.I)
WORKED_OUT = re.compile(r"(lambda|λ|r[_ ]?[0o]|grr|r|g|tc?|generation time|Σ)\s*[=:]?", re.I)
"""Labels of what a course works out under a matrix or a life table."""
BESIDE_A_MATRIX = re.compile(r"(start|initial|n ?\(?[0t]|notes?|remarks?|comments?|source)\b", re.I)
"""Headings of columns that stand beside a matrix and are no stage of it."""


class Kind(NamedTuple):
    """What a whole table holds. `names` are its files, sheets, slots and headings, `phrase` is
    what its title says, and `codes` are its Lowestoft types.
    """

    label: str
    names: str
    phrase: str
    codes: tuple[int, ...] = ()


_WEIGHT = r"(mean )?(weights?|wts?)\b"
_WEIGHT_IN = rf"{_WEIGHT} (\w+ ){{0,3}}?(in|of) (the )?(total )?"

STOCK_TABLES = {
    "f_before_spawning": Kind(
        "the share of F before spawning",
        "pf fprop propf harvestspwn",
        r"(f|fishing mortality) (before|prior)|prop(ortion)? (of )?f\b|harvest spwn",
        (7,),
    ),
    "m_before_spawning": Kind(
        "the share of M before spawning",
        "pm mprop propm mspwn",
        r"(m|natural mortality) (before|prior)|prop(ortion)? (of )?m\b|m spwn",
        (8,),
    ),
    "landed_share": Kind(
        "the landed share",
        "lf landfrac",
        r"land\w* (share|frac|prop)|(share|frac|prop)\w* (of )?(\w+ )?land",
    ),
    "discard_weight": Kind(
        "discard weights",
        "dw wdiscards discardswt",
        rf"dis(cards?)? {_WEIGHT}|{_WEIGHT_IN}discard",
        (23,),
    ),
    "landings_weight": Kind(
        "landed weights", "lw wlandings landingswt", rf"land(ings?|ed)? {_WEIGHT}|{_WEIGHT_IN}land"
    ),
    "catch_weight": Kind(
        "catch weights",
        "cw weca wcatch catchwt cwt cwaa",
        rf"catch\w* (at age )?{_WEIGHT}|{_WEIGHT_IN}catch",
        (3, 26),
    ),
    "stock_weight": Kind(
        "stock weights",
        "sw west wstock stockwt swt swaa wmature",
        rf"(stock|ssb|spawning) {_WEIGHT}|{_WEIGHT_IN}(stock|population|sea)",
        (4,),
    ),
    "weight": Kind("weights", "w wt waa wgt wtage watage", _WEIGHT),
    "natural_mortality": Kind(
        "natural mortality", "m nm natmor natmort", r"nat(ural)? mort|m at age", (5,)
    ),
    "maturity": Kind("maturity", "mo mat matprop propmat pmat", r"matur|ogive", (6,)),
    "fishing_mortality": Kind(
        "fishing mortality", "f faa fatage harvest", r"fishing mort|f at age", (12,)
    ),
    "stock_numbers": Kind(
        "the stock's numbers",
        "naa natage stockn",
        r"(stock|population) (n|numbers?|size)\b(?! (caught|landed))|abundance",
    ),
    "survey": Kind(
        "a survey", "fleet tun ef tu", r"(?<!creel )surveys?\b|index\b|indices|cpue|tuning|ibts"
    ),
    "length": Kind("lengths", "laa", r"(mean )?lengths? at age|mean length"),
    "sex_ratio": Kind("a sex ratio", "", r"sex ratio|(share|prop\w*) (of )?(fe)?male"),
    "selectivity": Kind("selectivity", "sel", r"selectivity"),
    "catch": Kind(
        "the catch",
        "c cn canum caa catage catchn cnaa",
        r"catch|caught|land(ings|ed) (and )?discard|discard(s|ed) (and )?land",
        (2, 25),
    ),
    "discards": Kind("discards", "dn datage discardsn", r"discard", (21, 22)),
    "landings": Kind("landed numbers", "ln lanum latage landingsn", r"landings|landed"),
    "total_catch": Kind("the total catch", "la ca caton", r"tonnes|yield", (1, 24)),
}
INDEX_ORDER = (
    "total_catch",
    "catch",
    "catch_weight",
    "stock_weight",
    "natural_mortality",
    "maturity",
    "f_before_spawning",
    "m_before_spawning",
)
"""The order in which a Lowestoft index should list its files."""

MATRICES = {
    "matrix": Kind("the whole matrix", "a mata", r"mat ?a\b|leslie|lefkovitch|projection matrix"),
    "survival": Kind("survival", "u matu t tmat p", r"(survival|u|mat ?u)\b"),
    "fecundity": Kind("fecundity", "f matf fmat", r"(fecundity|fertility|f|mat ?f)\b"),
    "clonal": Kind("clonal young", "c matc", r"(clonal|mat ?c)\b"),
}


def _units(factor: float, spellings: str) -> dict[str, float]:
    return dict.fromkeys(spellings.split(", "), factor)


PER_CENT = 0.01
YEARLY = _units(1, "per year, per yr, 1 per yr, 1 per year, yr 1, annual, yearly")
YEARS = _units(1, "years, yr, yrs, year, y, x")
COUNTS = (
    _units(1, "fish, n, no, number, numbers, count, individuals")
    | _units(1e3, "thousands, thousand, 1000s, 1000, 000, 000s, x1000, x 1000, k")
    | _units(1e6, "millions, million")
)
EGGS = _units(
    1,
    "eggs, newborn, offspring, young, per fish, per female, eggs per fish, eggs per female, "
    "newborn per fish, offspring per fish, young per fish, eggs per year, eggs per fish per year",
)
LENGTHS = (
    _units(1, "mm")
    | _units(10, "cm")
    | _units(1000, "m")
    | _units(25.4, "in, inch, inches")
    | _units(1, "millimetres, millimeters, mm tl, tl mm")
    | _units(10, "centimetres, centimeters, cm tl, tl cm")
)
SHARES = _units(PER_CENT, "%, per cent, percent, pct, % per year, % per yr") | _units(
    1, "share, proportion, fraction, probability, rate, 0 1, 0 to 1"
)
WEIGHTS = {"kg": 1.0, "g": 0.001, "lb": 0.45359237, "grams": 0.001, "lbs": 0.45359237}
FISH_WEIGHTS = (
    _units(1, "g, grams, gram, gm, gms")
    | _units(1000, "kg, kgs, kilograms")
    | _units(28.349523125, "oz, ounces")
    | _units(453.59237, "lb, lbs, pounds")
)

UNITS_IN_TITLES = {
    "g": r"g|grams?|grammes?",
    "kg": r"kgs?|kilograms?",
    "lb": r"lbs?|pounds",
    "thousands": r"thousands?|['’]000s?|1?000s|10\^3|10\*\*-?3|x ?1,?000",
    "millions": r"millions?|10\^6|10\*\*-?6",
    "%": r"%|per ?cent",
}


def plain(text: str) -> str:
    """Lower-case words, with CamelCase and punctuation turned into spaces."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:300]).lower()))


def named(text: str, kinds: dict[str, Kind]) -> str:
    """The kind for which the whole of the text is a name."""
    name = plain(text).replace(" ", "")
    return next((key for key, kind in kinds.items() if name in kind.names.split()), "")


def spoken_of(text: str, kinds: dict[str, Kind]) -> list[str]:
    """The kinds that a text speaks of, in the order in which it does."""
    words = plain(text)
    found = {key: re.search(rf"\b(?:{kind.phrase})", words) for key, kind in kinds.items()}
    starts = {key: match.start() for key, match in found.items() if match}
    return sorted(starts, key=starts.__getitem__)
