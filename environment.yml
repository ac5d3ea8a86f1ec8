# conda env create -f environment.yml
# The dependencies are listed once, in pyproject.toml, and pinned in requirements.lock.
name: epilib
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - --constraint requirements.lock
      - --editable .[lab]
