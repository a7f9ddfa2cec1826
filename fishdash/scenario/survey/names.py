"""What surveys call species and stages of maturity."""

import re

from fishdash.scenario.errors import quote
from fishdash.scenario.species import SPECIES

_CODES = {
    "Black Bullhead": "blb bbh ameiurusmelas",
    "Black Crappie": "blc bkc bcr pomoxisnigromaculatus",
    "Blue Catfish": "bcf ictalurusfurcatus",
    "Bluegill": "blg bluegillsunfish lepomismacrochirus",
    "Brook Trout": "bkt salvelinusfontinalis",
    "Channel Catfish": "ccf ictaluruspunctatus",
    "Common Carp": "cap carp cyprinuscarpio",
    "Flathead Catfish": "fcf fhc pylodictisolivaris",
    "Freshwater Drum": "fwd frd aplodinotusgrunniens",
    "Green Sunfish": "gsf lepomiscyanellus",
    "Lake Trout": "lkt lat salvelinusnamaycush",
    "Largemouth Bass": "lmb largemouth micropterussalmoides",
    "Muskellunge": "mue muskie musky esoxmasquinongy",
    "Northern Pike": "nop pike esoxlucius",
    "Pumpkinseed": "pks pmk pumpkinseedsunfish lepomisgibbosus",
    "Rock Bass": "rkb ambloplitesrupestris",
    "Sauger": "sar sandercanadensis stizostedioncanadense",
    "Smallmouth Bass": "smb smallmouth micropterusdolomieu micropterusdolomieui",
    "Walleye": "wae wlye sandervitreus stizostedionvitreum",
    "White Bass": "whb moronechrysops",
    "White Crappie": "whc wcr pomoxisannularis",
    "White Perch": "whp moroneamericana",
    "White Sucker": "wts whs catostomuscommersonii",
    "Yellow Perch": "yep ywph percaflavescens",
    "Arctic Grayling": "thymallusarcticus",
    "Bighead Carp": "hypophthalmichthysnobilis",
    "Bigmouth Buffalo": "ictiobuscyprinellus",
    "Black Carp": "mylopharyngodonpiceus",
    "Brown Bullhead": "brb ameiurusnebulosus",
    "Bull Trout": "salvelinusconfluentus",
    "Burbot": "bur eelpout lotalota",
    "Chain Pickerel": "esoxniger",
    "Cutthroat Trout": "cutthroat oncorhynchusclarkii oncorhynchusclarki",
    "Goldeye": "hiodonalosoides",
    "Grass Carp": "whiteamur ctenopharyngodonidella",
    "Lake Chubsucker": "erimyzonsucetta",
    "Longnose Gar": "lng lepisosteusosseus",
    "Northern Snakehead": "channaargus",
    "Redbreast Sunfish": "redbreast lepomisauritus",
    "Redear Sunfish": "redear shellcracker lepomismicrolophus",
    "River Carpsucker": "carpiodescarpio",
    "Ruffe": "eurasianruffe gymnocephaluscernua gymnocephaluscernuus",
    "Saugeye": "walleyexsauger saugerxwalleye",
    "Shoal Bass": "micropteruscataractae",
    "Shorthead Redhorse": "moxostomamacrolepidotum",
    "Silver Carp": "hypophthalmichthysmolitrix",
    "Smallmouth Buffalo": "ictiobusbubalus",
    "Spotted Bass": "kentuckybass micropteruspunctulatus",
    "Spotted Gar": "lepisosteusoculatus",
    "Spotted Sunfish": "lepomispunctatus",
    "Striped Bass (landlocked)": "stripedbass stb striper moronesaxatilis",
    "Striped Bass X White Bass": "hybridstripedbass stripedbasshybrid hsb wiper "
    "whitebassxstripedbass",
    "Chinook Salmon (landlocked)": "chinooksalmon chinook oncorhynchustshawytscha",
    "Suwannee Bass": "micropterusnotius",
    "Utah Chub": "gilaatraria",
    "Warmouth": "warmouthsunfish lepomisgulosus",
    "White Catfish": "ameiuruscatus",
    "Yellow Bass": "moronemississippiensis",
    "Yellow Bullhead": "yeb ameiurusnatalis",
}
_STAGES = {
    True: "mature mat m yes y true 1 adult ripe nearlyripe running ripeandrunning gravid spawning "
    "spent nearlyspent developing recovering resting green",
    False: "immature imm im i no n false 0 juvenile juv yoy virgin",
}


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())


_SPECIES = {_letters(name): name for name in SPECIES} | {
    code: name for name, codes in _CODES.items() for code in codes.split()
}


def species_called(text: str) -> str | None:
    """The species with this name, in either order, or this usual code."""
    return _SPECIES.get(_letters("".join(reversed(text.split(",")))))


def species_mismatch(text: str, species: str | None) -> str:
    """A sentence, if a table's name or code is that of a known species other than `species`."""
    named = species_called(text)
    # "Brook Trout (lotic)" is the same species as "Brook Trout".
    if not (named and species) or named.partition(" (")[0] == species.partition(" (")[0]:
        return ""
    return f"The table's {quote(text)} means {named}, but the species is set to {species}."


def stages_among(values: list[str]) -> tuple[list[str], list[str]]:
    """Those that plainly mean mature, and immature. In a scale of numbers, 1 need not be mature."""
    is_scale = any(value.isdigit() and int(value) > 1 for value in values if value.isascii())
    plain = [value for value in values if not (is_scale and value.isdigit())]
    mature, immature = (
        [value for value in plain if _letters(value) in words.split()] for words in _STAGES.values()
    )
    return mature, immature
