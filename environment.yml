# conda env create -f environment.yml
# conda provides Python, and pip the packages, at the versions that requirements.lock pins.
name: epilib
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.15  # the lock has ready-built packages for these
  - pip
  - pip:
      - --constraint requirements.lock
      # What epilib is built on. pyproject.toml has the rest, and a test holds the two together.
      - jupyter>=1.1
      - jupytext>=1.16
      - lmfit>=1.3.4
      - matplotlib>=3.10
      - numpy>=2.0
      - pandas>=3.0
      - papermill>=2.6
      - salib>=1.5.2
      - scipy>=1.15
      - --editable .[lab]
