# For each kind of table and each of its columns, the usual headings: the likeliest first, in lower
# case, and without spaces, accents or punctuation.

ages:
  age: age ages agegroup agegrp ageband agerange ageclass loweragelimit agelower agegrpstart
    groupname altersgruppe alter edad grupoedad idade faixaetaria eta
  population: &population population pop poptotal totalpopulation popage populacao poblacion
    popolazione bevolkerung bevoelkerung einwohner inhabitants people persons total bothsexes value
    obsvalue count n insgesamt gesamt totale ensemble habitantes abitanti
  men: m male males men popmale mannlich manner hommes hombres homens maschi
  women: f female females women popfemale weiblich frauen femmes mujeres mulheres femmine
  sex: sex gender sexo sexe geschlecht

contacts:
  setting: setting location locationcontact place layer
  age: age ages agegroup agegrp ageband agerange ageclass loweragelimit agelower agegrpstart
    groupname altersgruppe alter edad grupoedad idade faixaetaria eta agefrom agegroupfrom fromage
    from agecontactor partage participantage
  met: agecontact contactage contactagegroup agegroupcontact ageto agegroupto toage to agecontactee
    agecotactee cntage contact

regions:
  code: code regioncode id regionid isocode iso fips geoid codigo uf
  name: name regionname region state province county district city nome nombre nom
  lat: lat latitude latitud
  lon: lon long lng longitude longitud
  population: *population

links:
  origin: origin from source orig origem origen
  destination: destination to target dest destino
  people: people flow passengers commuters trips count value n
