# Notebook 06 for India:  epilib run --only 06 --params params/examples/india_06.yaml
# The rest stays as in params/brazil.yaml.

brazil:
  country: India
  start: 2020-03-02  # the first of the steady cases
  end: 2020-06-12
  sir:  # a millionth of the population, as in the paper
    i_0: {high: 1380}
    r_0: {high: 1380}
    a_0: {high: 1380}
