# The notebooks: what each is about, the folder of its figures (which also names its file in
# claims/), the params files that it reads, and its pinned inputs. A notebook of your own needs no
# entry: 21_rumour.py reads params/rumour.yaml, and saves under rumour/.
# Those that are `slow` start first.

00_overview:
  about: The map, and a first model in ten lines
01_data:
  about: Germany's series and measures, how far counts can be trusted, and every source
  folder: germany
  params: [germany]
  inputs: [countries-aggregated.csv, time_series_covid19_confirmed_global.csv, time_series_covid19_deaths_global.csv, time_series_covid19_recovered_global.csv, UID_ISO_FIPS_LookUp_Table.csv]
02_sensitivity_wave1:
  about: The SEIARD model, its R0, and which parameters matter in the first wave
  folder: germany
  params: [germany]
03_sensitivity_wave2:
  about: Which parameters matter in the second wave
  folder: germany
  params: [germany]
04_fit_germany:
  about: Two waves refitted, which parameters the data fix, and one fit of the whole period
  folder: germany
  params: [germany]
  inputs: [countries-aggregated.csv]
  slow: true
05_fit_italy:
  about: A forced SEIRD model as run, as printed, and as it should be fitted
  folder: italy
  params: [italy]
  inputs: [countries-aggregated.csv]
06_sir_brazil:
  about: SI and SIR fits, and a plateau that the data do not fix
  folder: brazil
  params: [brazil]
  inputs: [COVID-19_Brazil_CONFIRMED.csv, countries-aggregated.csv]
07_ita_stratified_benchmark:
  about: The ITA report's age-banded models, against Prem's for Wuhan
  folder: ita
  params: [ita]
  inputs: [contacts_china.rdata, wuhanpop.csv]
  home_only: It repeats the report's comparison with a model of Wuhan. Notebooks 08 and 09 take any country.
08_ita_scenarios:
  about: A fit to the first month of reports, then eight scenarios and their demand for beds
  folder: ita
  params: [ita]
  inputs: [COVID-19_Brazil_CONFIRMED.csv, countries-aggregated.csv, contacts_brazil_2017_home.csv, contacts_brazil_2017_work.csv, contacts_brazil_2017_school.csv, contacts_brazil_2017_community.csv]
09_ita_spatial:
  about: When the epidemic reaches each of 558 regions, and when their beds fill
  folder: ita
  params: [ita]
  inputs: [POPBR10.rda, dtb.rds, MicroRegion.topojson.gz, stats_slim.parquet, aerodromos.parquet, COVID-19_Brazil_CONFIRMED.csv, countries-aggregated.csv, contacts_brazil_2017_home.csv, contacts_brazil_2017_work.csv, contacts_brazil_2017_school.csv, contacts_brazil_2017_community.csv]
  slow: true
10_germany_cohorts:
  about: Lockdown against behaviour in two cohorts, by MCMC
  folder: cohorts
  params: [cohorts]
  inputs: [countries-aggregated.csv, Nowcast_R_aktuell.csv]
  slow: true
11_italy_reviewed_models:
  about: The four models that the Italy paper reviews
  folder: italy
  params: [italy_reviewed]
  inputs: [dpc-covid19-ita-andamento-nazionale.csv, dpc-covid19-ita-regioni.csv]
  home_only: It reads Italy's Civil Protection files, and parameters published for Italy. Notebook 05 takes any country.
  slow: true
12_new_country:
  about: A report on any country, with Rt, a forecast, hospital load and what-if projections
  folder: country
  params: [new_country, ita]
  inputs: [time_series_covid19_confirmed_global.csv, time_series_covid19_deaths_global.csv, time_series_covid19_recovered_global.csv, UID_ISO_FIPS_LookUp_Table.csv]
  stand_in: false
13_outside_checks:
  about: The country report, held against official Rt, antibody surveys and hospital counts
  folder: checks
  params: [new_country, ita]
  inputs: [time_series_covid19_confirmed_global.csv, time_series_covid19_deaths_global.csv, time_series_covid19_recovered_global.csv, UID_ISO_FIPS_LookUp_Table.csv, Nowcast_R_aktuell.csv, dpc-covid19-ita-andamento-nazionale.csv]
  stand_in: false
  home_only: It tests the method on the countries for which we have outside evidence. Notebook 12 takes any country.
  slow: true
14_own_model:
  about: Your own model on your own data, and the notebook to copy for a study of your own
