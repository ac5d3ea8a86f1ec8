"""The words of headings and labels, in English, French, German, Italian, Portuguese and Spanish."""

import re
from functools import lru_cache

from epilib.data.places import plain


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


# A heading names a count only if all its words are known, which leaves out "active cases" and
# "new_cases_smoothed". Deaths come first because of "confirmed deaths".
MEASURES = {
    "deaths": _set(
        "deaths death dead died deceased fatalities deces deceduti decessi morti obitos obito "
        "mortes muertes fallecidos defunciones todesfalle todesfaelle todesfall tote muerte "
        "morte verstorbene"
    ),
    "recovered": _set("recovered recoveries recuperados guariti dimessi genesen genesene gueris"),
    "cases": _set(
        "cases case confirmed conf infections positives positive casos confirmados casi cas "
        "confirmes falle faelle fall fallzahl infektionen"
    ),
}
KINDS = {
    "daily": _set(
        "new daily nuevos novos nuovi neue neu nouveaux diarios inc incident weekly monthly"
    ),
    "cumulative": _set(
        "total totals tot cumulative cumulated accumulated cum cumul ncumul cumules totale totales "
        "totais acumulado acumulados gesamt kumuliert ytd"
    ),
}
FILLERS = _set("covid covid19 19 number num no n of de count counts reported people persons")
# With one of these a heading still names a count, but any heading without them is preferred.
QUALIFIERS = _set(
    "lab laboratory tested positive conf fall inc incident monthly tot anzahl nombre numero "
    "ebola mpox dengue cholera measles influenza flu"
)
_COUNT_WORDS = FILLERS.union(QUALIFIERS, *MEASURES.values(), *KINDS.values())
VALUES = _set(
    "value values count n number numeric valor valeur valore wert anzahl metric obs observation"
)
INCIDENCE = _set("incidence incidencia incidenza inzidenz")
POPULATION = _set(
    "population popdata2018 popdata2019 popdata2020 populacao poblacion popolazione bevoelkerung "
    "bevolkerung einwohner"
)

DATES = _set("date dates data datum fecha meldedatum daterep")
YEARS = _set("year yr ano anno annee jahr meldejahr epiyear isoyear")
MONTHS = _set("month mes mese mois monat yearmonth")
WEEKS = _set(
    "week wk weekofyear yearweek epiweek isoweek semana semaine settimana woche meldewoche "
    "kalenderwoche kw se"
)
DAYS = _set("day dia jour tag giorno")
CALENDAR = YEARS | MONTHS | WEEKS | DAYS
STARTS = _set(
    "start starting begin beginning commencing from ini inicio inizio debut beginn wochenbeginn"
)
SEASONS = _set("season saison temporada stagione")
ENDS = _set("end ending ended to fin fim fine ende")
CDC_WEEKS = _set("mmwr cdc epiweek epi epidemiologica se ili ilitotal")

COUNTRIES = _set("country countries nation pais pays paese")
PLACES = _set("location entity place land stato geo geography")  # countries, or parts of one
AREAS = _set("region regione regiao area zone jurisdiction territory")  # of any size
STATES = _set(
    "state province provincia estado uf bundesland canton kanton prefecture departement "
    "departamento ccaa comunidad entidad oblast governorate dep"
)
COUNTIES = _set(
    "county district admin2 fips city town borough municipality municipio comuna comune commune "
    "kreis landkreis gemeinde distrito concelho"
)
PLACE_WORDS = COUNTRIES | PLACES | AREAS | STATES | COUNTIES
CODES = _set("code id iso iso2 iso3 geoid fips codice codigo cod abbreviation")
NAMES = _set("name names nom nome nombre denominazione and territories")
LEVELS = _set("type level granularity granularite nivel niveau ebene")
AGES = _set("age ages agegroup ageband altersgruppe alter edad idade eta etaria")
GROUPS = _set("sex gender sexo sexe sesso geschlecht race ethnicity")
SEXES = _set("m f w male female males females men women")
INDICATORS = _set("indicator variable measure metric target unit signal")  # say what a row counts
# Rows that differ in one of these tell of the same people again.
VERSIONS = INDICATORS | _set(
    "source sources fuente fonte quelle method definition model scenario version snapshot quantile"
)
UNFINISHED = _set("incomplete partial provisional preliminary provisoire provisorio vorlaufig")
COVERAGE = _set("complete completeness final status coverage reporting providers sites assistiti")
YES, NO = _set("yes y true t 1 x"), _set("no n not false f 0")
UNASSIGNED = _set("unknown unassigned unallocated pending unbekannt desconocido ignorado inconnu")
PERIODS = YEARS | MONTHS | WEEKS | DAYS | _set("yearly annual monthly weekly daily")

_WHOLE = _set(
    "total totals totale totales all both overall overview gesamt insgesamt alle todos todas ambos "
    "tous ensemble tutti sum summe national nationwide statewide nacional bundesweit world "
    "citywide countywide countrywide worldwide bundesgebiet zusammen toutes tutte totaal totalt"
)
_OF_EVERYONE = _set("ages sexes persons people groups group grand regions states areas years")
_UNKNOWN = UNASSIGNED | _set("missing unspecified other na nan nc u unk")
_KNOWN = _COUNT_WORDS.union(PLACE_WORDS, CODES, NAMES, DATES, YEARS, WEEKS, ENDS, STARTS, {"mmwr"})
_WINDOW = re.compile(
    r"(?i)(?:last|past|sum|roll|rolling|cases(?=_?7$))[ _]?(7|14)(?!\d)(?:[ _]?days)?"
    r"|(?<!\d)(7|14)[ _-]?(?:days?|tage|d[ií]as|jours|giorni|(?:[djt]|tg|gg)(?![a-z]))"
)
_WEEKLY = _set("weekly rolling moving seven sieben week glissant")
_RATE = re.compile(
    r"\b(rate|(ratio|taux|tasa|taxa|tasso|incidenza|prop|proportion|pct|share|positivity)\b)"
    r"|inzidenz|percent|100 ?(k|000|mil)|(per|pro|por|pour|je) ?(1 ?0|1 ?m|mill|capita|thousand)"
)


@lru_cache(maxsize=20_000)
def words(text: str) -> frozenset[str]:
    """The words of a heading, however they are joined: total_cases, totalCases or totalcases."""
    return frozenset(part for word in _spaced(text).split() for part in _unjoined(word))


def _spaced(text: str) -> str:
    return plain(re.sub(r"(?<=[a-z\d])(?=[A-Z])", " ", text))


def _unjoined(word: str) -> tuple[str, ...]:
    if word in _KNOWN:
        return (word,)
    for at in range(3, len(word) - 2):
        if word[:at] in _KNOWN and set(rest := _unjoined(word[at:])) <= _KNOWN:
            return word[:at], *rest
    return (word,)


def count_words(heading: str) -> frozenset[str]:
    """A heading's words, with phrases such as "cases to date" put in known terms."""
    text = re.sub(r"(?i)(year[ _-]?)?to[ _-]date|so[ _]far|running", " total ", heading)
    text = re.sub(r"(?i)per[ _](day|week|month)", " daily ", text)
    text = _WINDOW.sub(" inc ", text)
    return words(re.sub(r"(?i)by[ _]?[a-z]+[ _]?date|by[ _]?day|28[ _]?days", " lab ", text))


def measure_of(heading: str, apart_from: frozenset[str] = frozenset()) -> str | None:
    """Cases, deaths or recovered, if the heading names one of them and nothing else."""
    found = count_words(heading) - apart_from
    if found <= _COUNT_WORDS:
        return next((measure for measure, known in MEASURES.items() if found & known), None)
    return None


def other_words(heading: str) -> frozenset[str]:
    """What a heading says besides what is counted, such as the Guinea of Cases_Guinea."""
    return count_words(heading) - _COUNT_WORDS


def kind_of(heading: str) -> str | None:
    """Daily, for the new counts of any period, or cumulative, if the heading says so."""
    return next((kind for kind, known in KINDS.items() if count_words(heading) & known), None)


def window_of(heading: str) -> int | None:
    """The number of days that each count sums up, if the heading gives one."""
    found = words(heading)
    if found & {"avg", "average", "mean", "smoothed"}:
        return None
    if days := _WINDOW.search(heading):
        return int(days[1] or days[2])
    if "biweekly" in found:
        return 14
    return 7 if found & _WEEKLY else None


def is_rate(label: str) -> bool:
    return "%" in label or bool(_RATE.search(_spaced(label)))


def is_incidence(label: str) -> bool:
    """Some mean a count by that word, and others a rate."""
    return bool(words(label) & INCIDENCE) and not words(label) & {"num", "number", "count"}


def is_publication(heading: str) -> bool:
    pattern = r"\b(as ?of|issue|vintage|version|snapshot|publi(shed|cation)|released?|datenstand)\b"
    return bool(re.search(pattern, _spaced(heading)))


def is_completeness(heading: str) -> bool:
    found = words(heading)
    is_days = "days" in found and found <= FILLERS | {"days", "in", "week", "included", "covered"}
    return is_days or (bool(found & (COVERAGE | UNFINISHED)) and not found & (CALENDAR | DATES))


def is_value(heading: str) -> bool:
    """Whether a heading stands over numbers without saying of what, as "weekly_count" does."""
    found = words(heading) - KINDS["daily"]
    return bool(found - {"metric"}) and found <= VALUES | KINDS["cumulative"]


def is_whole(label: str) -> bool:
    """Whether a label such as "All ages" stands for all the others in its column."""
    found = words(label)
    return bool(found & _WHOLE) and found <= _WHOLE | _OF_EVERYONE


def is_subtotal(label: str) -> bool:
    return bool(words(label) & {"total", "totale", "subtotal", "gesamt", "insgesamt"})


def is_of_which(label: str) -> bool:
    """Whether a label says that its people are in another row too."""
    return bool(re.match(r"(of which|davon|darunter|dont|di cui|dos quais) ", plain(label)))


def is_unknown(label: str) -> bool:
    return words(label) <= _UNKNOWN or plain(label) in ("n a", "not stated", "not known")
