# Every input file, pinned to one commit and one checksum. None of them is kept in this project.
# `other_urls` are tried in turn if `url` fails. None of them has been tried by us: they name the
# publisher's own archived repository, and the checksum refuses any other version of the file.
# A CSV file may end its lines with CRLF, as these copies do, or with LF, as the publisher's do.

countries-aggregated.csv:
  content: Cases, deaths and recoveries by country, as they stood on 2 January 2021
  credit: Johns Hopkins University CSSE, repackaged by the datasets/covid-19 project
  licence: ODC-PDDL 1.0
  url: https://raw.githubusercontent.com/datasets/covid-19/88bbb580f007cf4373781794128d050d01e0125f/data/countries-aggregated.csv
  sha256: c3252bf2a8f649c2226796254b32244e2ddf7689cd261fdd4b810437b040b33e
  size: 2162507

time_series_covid19_confirmed_global.csv:
  content: Cases by country, last release (9 March 2023)
  credit: Johns Hopkins University CSSE
  licence: CC BY 4.0
  url: https://raw.githubusercontent.com/SyntheticAdil/COVID-Statistical-Analysis/1f9e6776c43d4148ec163a683107bb5c62386cc3/time_series_covid19_confirmed_global.csv
  other_urls:
    - https://raw.githubusercontent.com/CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series/time_series_covid19_confirmed_global.csv
  sha256: bc7a2355ccae70269996e04ee6a21fe822522a0ac165db93f77429ee4e1240d4
  size: 1820194

time_series_covid19_deaths_global.csv:
  content: Deaths by country, last release (9 March 2023)
  credit: Johns Hopkins University CSSE
  licence: CC BY 4.0
  url: https://raw.githubusercontent.com/SyntheticAdil/COVID-Statistical-Analysis/1f9e6776c43d4148ec163a683107bb5c62386cc3/time_series_covid19_deaths_global.csv
  other_urls:
    - https://raw.githubusercontent.com/CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series/time_series_covid19_deaths_global.csv
  sha256: c48400c3e2ec97589dd3f0c18a3c2d718828760c51c5a00c1ec18b84362302d6
  size: 1255548

time_series_covid19_recovered_global.csv:
  content: Recoveries by country, last release (9 March 2023)
  credit: Johns Hopkins University CSSE
  licence: CC BY 4.0
  url: https://raw.githubusercontent.com/SyntheticAdil/COVID-Statistical-Analysis/1f9e6776c43d4148ec163a683107bb5c62386cc3/time_series_covid19_recovered_global.csv
  other_urls:
    - https://raw.githubusercontent.com/CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series/time_series_covid19_recovered_global.csv
  sha256: 9da10e1ebe58044e0083b47764710d96f66d5154288409315b2db15b7a707a9a
  size: 1021119

UID_ISO_FIPS_LookUp_Table.csv:
  content: Names, codes and populations of places
  credit: Johns Hopkins University CSSE
  licence: CC BY 4.0
  url: https://raw.githubusercontent.com/HEMANGANI/571-Project/dd070f2e636f508d63f31aea47edbe36b6678b5c/data/UID_ISO_FIPS_LookUp_Table.csv
  other_urls:
    - https://raw.githubusercontent.com/CSSEGISandData/COVID-19/master/csse_covid_19_data/UID_ISO_FIPS_LookUp_Table.csv
  sha256: 05de67f2369cd6e35a266286e00ca91c871a789ebf0246a4d5c6b6a2eda6500c
  size: 415976

COVID-19_Brazil_CONFIRMED.csv:
  content: Brazil's cases by state, to 7 June 2020
  credit: University of Campinas
  licence: All rights reserved; for education and academic research only
  url: https://raw.githubusercontent.com/pdpcosta/COVID-19_Brazil/1ddea2281bb99cf581c1da703c651a05fe369bd9/DATA/COVID-19_Brazil_CONFIRMED.csv
  sha256: 17e05b5f2ca53d3fe86b5adba057656c8e0986ed1d861b7bfac7188e82383b5c
  size: 13209

dpc-covid19-ita-andamento-nazionale.csv:
  content: Italy's active cases, recoveries and deaths
  credit: Dipartimento della Protezione Civile
  licence: CC BY 4.0
  url: https://raw.githubusercontent.com/pcm-dpc/COVID-19/1b5569ff87332736f4edec01f3e4ef9cca9ce7cd/dati-andamento-nazionale/dpc-covid19-ita-andamento-nazionale.csv
  sha256: b1bd62c2e287ce823eccc395831080536db1feb76537659c14d58f055eff38ce
  size: 34412

dpc-covid19-ita-regioni.csv:
  content: Active cases, recoveries and deaths in Italy's regions
  credit: Dipartimento della Protezione Civile
  licence: CC BY 4.0
  url: https://raw.githubusercontent.com/pcm-dpc/COVID-19/1b5569ff87332736f4edec01f3e4ef9cca9ce7cd/dati-regioni/dpc-covid19-ita-regioni.csv
  sha256: 611a7a0809370c3297c76fff54957fa543360ea5bc399674d47f6eca58bf565f
  size: 898451

contacts_china.rdata:
  content: China's contact matrices in the Wuhan study
  credit: Prem et al. 2020
  licence: From a GPL-3.0 repository
  url: https://raw.githubusercontent.com/kieshaprem/covid19-agestructureSEIR-wuhan-social-distancing/092dded2cc45967f665a3f0d3f3e41f6e5a3f6b6/data/contacts_china.rdata
  sha256: b3904705448c876587333da7bfcf2605cc4b48b83e1d3a887ffc7176a8b03632
  size: 9513

wuhanpop.csv:
  content: Wuhan's people in five-year bands
  credit: Prem et al. 2020
  licence: From a GPL-3.0 repository
  url: https://raw.githubusercontent.com/kieshaprem/covid19-agestructureSEIR-wuhan-social-distancing/092dded2cc45967f665a3f0d3f3e41f6e5a3f6b6/data/wuhanpop.csv
  sha256: addeb9fc12ae20f525829571b4a7217c8f25bfb8b60329c7e4989dcadcb569d3
  size: 485

contacts_brazil_2017_home.csv:
  content: Brazil's contacts at home, by age, in the edition of 2017
  credit: Prem, Cook and Jit 2017, through epydemix-data
  licence: From a GPL-3.0 repository
  url: https://raw.githubusercontent.com/epistorm/epydemix-data/333273bad1fe3f666363ad7aeedaf17a412f4b1c/data/Brazil/contact_matrices/prem_2017/contacts_matrix_home.csv
  sha256: f9bb15e03119ec9fc3ff11d75eeb4ce0372e84fe5b3e5c9b86372cf32ccebdb6
  size: 5048

contacts_brazil_2017_work.csv:
  content: Brazil's contacts at work, by age, in the edition of 2017
  credit: Prem, Cook and Jit 2017, through epydemix-data
  licence: From a GPL-3.0 repository
  url: https://raw.githubusercontent.com/epistorm/epydemix-data/333273bad1fe3f666363ad7aeedaf17a412f4b1c/data/Brazil/contact_matrices/prem_2017/contacts_matrix_work.csv
  sha256: c3c205bb833939207a4e25b446a667b688c9c4c5e8f62a0fbafcc526e9dbd905
  size: 4916

contacts_brazil_2017_school.csv:
  content: Brazil's contacts at school, by age, in the edition of 2017
  credit: Prem, Cook and Jit 2017, through epydemix-data
  licence: From a GPL-3.0 repository
  url: https://raw.githubusercontent.com/epistorm/epydemix-data/333273bad1fe3f666363ad7aeedaf17a412f4b1c/data/Brazil/contact_matrices/prem_2017/contacts_matrix_school.csv
  sha256: 82d5ec9f6acfe7a968fc144888046547498b105312bab6315b8dc394e9706687
  size: 5332

contacts_brazil_2017_community.csv:
  content: Brazil's contacts in other places, by age, in the edition of 2017
  credit: Prem, Cook and Jit 2017, through epydemix-data
  licence: From a GPL-3.0 repository
  url: https://raw.githubusercontent.com/epistorm/epydemix-data/333273bad1fe3f666363ad7aeedaf17a412f4b1c/data/Brazil/contact_matrices/prem_2017/contacts_matrix_community.csv
  sha256: d144f1525cb42ec448ac78c9395877669346e635dc82cf700a00e8c29f56f873
  size: 5036

POPBR10.rda:
  content: Ages in each Brazilian municipality, 2010 census
  credit: IBGE, through the R package csapAIH
  licence: From a GPL-3 package
  url: https://raw.githubusercontent.com/fulvionedel/csapAIH/8cfefeadf9ca7518b1d8114e75484193eefbfffa/data/POPBR10.rda
  sha256: 32bd09edf102498d81de452d12bf797821b61347e7af756980d69349b6bc6624
  size: 663243

dtb.rds:
  content: Which microregion each municipality lies in
  credit: IBGE, through the R package brazilmaps
  licence: From a GPL-3 package
  url: https://raw.githubusercontent.com/cran/brazilmaps/a945a37443286f7e137a1b7897173bd3052f0c40/inst/dtb/dtb.rds
  sha256: 5cf32c4a40b312dd7e7a16c9fe759abe4e91260ec7bea79a558702fd4eb4c8f7
  size: 101704

MicroRegion.topojson.gz:
  content: Outlines of Brazil's microregions
  credit: IBGE, through the R package brazilmaps
  licence: From a GPL-3 package
  url: https://raw.githubusercontent.com/cran/brazilmaps/a945a37443286f7e137a1b7897173bd3052f0c40/inst/maps/MicroRegion.topojson.gz
  sha256: 1df268aefb0563ca586d411fa16927c0282a14863723d0ee5de88b78c618eab2
  size: 149198

stats_slim.parquet:
  content: Monthly passengers on Brazil's air routes
  credit: ANAC open data, through the anac-viz project
  licence: None stated
  url: https://raw.githubusercontent.com/zzFernando/anac-viz/d6b735ebe16bb692fa1e993061ea9cfc312f4c64/data/processed/stats_slim.parquet
  sha256: fa2b9d9ac5ad53f8b829863145e52e928a16718f578617e40cfe36968c61f961
  size: 1795186

aerodromos.parquet:
  content: Where Brazil's airports are
  credit: ANAC open data, through the anac-viz project
  licence: None stated
  url: https://raw.githubusercontent.com/zzFernando/anac-viz/d6b735ebe16bb692fa1e993061ea9cfc312f4c64/data/processed/aerodromos.parquet
  sha256: e5de225fab7bde37dd313be6ecf47d016848a07ec2e76a2a32f9b3227e51d154
  size: 164669

Nowcast_R_aktuell.csv:
  content: Germany's official reproduction number, by the day on which symptoms began
  credit: Robert Koch Institute
  licence: CC BY 4.0
  url: https://raw.githubusercontent.com/robert-koch-institut/SARS-CoV-2-Nowcasting_und_-R-Schaetzung/0bab31b8685de59235d50f406c78c1660fece949/Nowcast_R_aktuell.csv
  sha256: c1589e6d0af89389b667cacbb20b7c9e67452aa6174560d31246bd92dafd8a75
  size: 68778
