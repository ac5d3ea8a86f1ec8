# The words by which a file's headings and labels are known. To teach the reader another, add it to
# its list, in lower case and without accents.

# What is counted. A heading names a count only if all its words are in this part, which leaves out
# "active cases" and "new_cases_smoothed".
cases: cases case confirmed conf infections positives positive casos confirmados casi cas confirmes
  falle faelle fall fallzahl infektionen
deaths: deaths death dead died deceased fatalities deces deceduti decessi morti obitos obito mortes
  muertes fallecidos defunciones todesfalle todesfaelle todesfall tote muerte morte verstorbene
recovered: recovered recoveries recuperados guariti dimessi genesen genesene gueris
new: new daily nuevos novos nuovi neue neu nouveaux diarios inc incident weekly monthly
total: total totals tot totale totales totais gesamt
running: cumulative cumulated accumulated cum cumul ncumul cumules acumulado acumulados kumuliert
  ytd
fillers: covid covid19 19 number num no n of de count counts reported people persons
# With one of these a heading still names a count, but any heading without them is preferred.
qualifiers: lab laboratory tested positive conf fall inc incident monthly tot anzahl nombre numero
  ebola mpox dengue cholera measles influenza flu

# Other columns of numbers.
values: value values count n number numeric valor valeur valore wert anzahl metric obs observation
incidence: incidence incidencia incidenza inzidenz
population: population popdata2018 popdata2019 popdata2020 populacao poblacion popolazione
  bevoelkerung bevolkerung einwohner

# Sums over a window of time, as in cases_30d or "last four weeks". Their means are no such sums.
means: avg average mean smoothed
weekly: weekly week rolling moving seven sieben woche wochentlich glissant semaine hebdo
  hebdomadaire semana semanal semanales semanais settimana settimanali
fortnightly: biweekly fortnight fortnightly quincenal quinzenal
monthly: monthly mensual mensuel mensuels mensal mensili monatlich
last: last past sum roll rolling moving trailing window letzte letzten ultimo ultimos ultimas ultimi
  derniers dernieres
units:  # by their length in hours
  1: h hr hrs hour hours stunden horas heures ore
  24: d day days dagen t tg tag tage tagen dia dias j jour jours gg giorni
  168: w wk wks week weeks woche wochen semana semanas semaine semaines settimane
  720: m mo month months monat monate mes meses mois mese mesi
spelled_numbers: {two: 2, three: 3, four: 4, five: 5, six: 6, ten: 10, fourteen: 14, thirty: 30}
# These show that a length of time is an age or a delay, as in "under 6 months" or "2 weeks ahead".
before_ages: age aged under below lt to first lag lagged delay
after_delays: old ahead ago after since post of lag delay

# Headings of dates.
dates: date dates data datum fecha meldedatum daterep
years: year yr ano anno annee jahr meldejahr epiyear isoyear
months: month mes mese mois monat yearmonth
weeks: week wk weekofyear yearweek epiweek isoweek semana semaine settimana woche meldewoche
  kalenderwoche kw se
days: day dia jour tag giorno
seasons: season saison temporada stagione
starts: start starting begin beginning commencing from ini inicio inizio debut beginn wochenbeginn
ends: end ending ended to fin fim fine ende
cdc_weeks: mmwr cdc epiweek epi epidemiologica se ili ilitotal
# What stands before the number of a week, as in 2021-W09.
week_marks: w wk week kw s se ew semana semaine woche

# Headings of places. `places` may be countries or parts of one, and `areas` are of any size.
countries: country countries nation pais pays paese
places: location entity place land stato geo geography
areas: region regione regiao area zone jurisdiction territory
states: state province provincia estado uf bundesland canton kanton prefecture departement
  departamento ccaa comunidad entidad oblast governorate dep
counties: county district admin2 fips city town borough municipality municipio comuna comune commune
  kreis landkreis gemeinde distrito concelho
codes: code id iso iso2 iso3 geoid fips codice codigo cod abbreviation
names: name names nom nome nombre denominazione and territories
levels: type level granularity granularite nivel niveau ebene

# Headings of other labels.
ages: age ages agegroup ageband altersgruppe alter edad idade eta etaria
groups: sex gender sexo sexe sesso geschlecht race ethnicity
# Such a column says what each row counts.
indicators: indicator variable measure metric target unit signal
# Rows that differ in one of these tell of the same people again.
versions: source sources fuente fonte quelle method definition model scenario version snapshot
  quantile
# Such a column says whether reports are complete.
coverage: complete completeness final status coverage reporting providers sites assistiti
days_covered: days in week included covered
unfinished: incomplete partial provisional preliminary provisoire provisorio vorlaufig

# Labels in the cells.
sexes: m f w male female males females men women
"yes": yes y true t 1 x
"no": no n not false f 0
periods: yearly annual monthly weekly daily
# A part whose cases may later be moved to the others.
unassigned: unknown unassigned unallocated pending unbekannt desconocido ignorado inconnu
  definizione sconosciuto asignar indeterminado indefinido investigation
unknown: missing unspecified other na nan nc u unk
# A row that covers all the others has a word of `whole`, and perhaps some of `everyone`.
whole: total totals totale totales all both overall overview gesamt insgesamt alle todos todas ambos
  tous ensemble tutti sum summe national nationwide statewide nacional bundesweit world citywide
  countywide countrywide worldwide bundesgebiet zusammen toutes tutte totaal totalt
everyone: ages sexes persons people groups group grand regions states areas years

# The names of the months, which may be cut short to three letters.
month_names:
  - january janvier januar janner gennaio janeiro enero
  - february fevrier februar febbraio fevereiro febrero
  - march mars marz maerz mrz marzo marco
  - april avril aprile abril
  - may mai maggio maio mayo
  - june juin juni giugno junho junio
  - july juillet juli luglio julho julio
  - august aout agosto
  - september septembre settembre setembro septiembre setiembre
  - october octobre oktober ottobre outubro octubre
  - november novembre novembro noviembre
  - december decembre dezember dicembre dezembro diciembre

# Publishers' layouts, each known by some of its headings.
layouts:
  hub:  # the forecast hubs, whose values are usually new counts
    - [target end date]
    - [truth date, value]
    - [date, location, location name, value]
    - [date, location, observation]
    - [anno, settimana, incidenza]
  always new:
    - [daterep, cases]  # ECDC
    - [settimana, numero casi, numero assistiti]  # Influcast
  ecdc: [[daterep]]
  jhu: [[country region]]
  delphi: [[time value]]
