# What ISO 3166, as pycountry has it, does not say about the names of countries.

# Usual English names that are not ISO's. The first of each is the one that is shown.
names:
  ARE: [United Arab Emirates, UAE]
  BES: ["Bonaire, Sint Eustatius and Saba", Bonaire, Caribbean Netherlands]
  BIH: [Bosnia and Herzegovina, Bosnia]
  BRN: [Brunei]
  CIV: [Côte d'Ivoire, Ivory Coast]
  COD: [Democratic Republic of the Congo, Congo (Kinshasa), DR Congo, DRC]
  COG: [Republic of the Congo, Congo (Brazzaville)]
  CPV: [Cabo Verde, Cape Verde]
  FLK: [Falkland Islands, Falklands]
  FRO: [Faroe Islands, Faeroe Islands]
  FSM: [Micronesia, Micronesia (country)]
  GBR: [United Kingdom, UK, Great Britain, Britain]
  GRC: [Greece, EL]
  KOR: [South Korea]
  MAC: [Macau]
  MAF: [Saint Martin]
  MKD: [North Macedonia, Macedonia]
  MMR: [Myanmar, Burma]
  NLD: [Netherlands, Holland]
  PSE: [Palestine, West Bank and Gaza, occupied Palestinian territory]
  RUS: [Russia]
  SHN: [Saint Helena]
  SWZ: [Eswatini, Swaziland]
  SXM: [Sint Maarten]
  TLS: [Timor-Leste, East Timor, Timor]
  TUR: [Türkiye, Turkey]
  VAT: [Vatican City, Vatican, Holy See]
  VGB: [British Virgin Islands]
  XKX: [Kosovo, XK, XKX, XKS]  # not in ISO 3166; XKX is the World Bank's code

# Names that two countries share.
ambiguous:
  congo: [COD, COG]
  korea: [KOR, PRK]

# Files list these among a country's regions, and each is the same place as its ISO code.
territories: ABW AIA ASM BES BLM BMU COK CUW CYM FLK FRO GIB GLP GRL GUF GUM HKG IMN MAC MNP MSR MTQ
  MYT NCL PRI PYF REU SPM SXM TCA VGB VIR WLF

# Only some languages: among all of them, most misspellings would be somebody's spelling.
languages: ar cs da de el es fi fr he hu it ja ko nb_NO nl pl pt pt_BR ro ru sv tr uk zh_CN
