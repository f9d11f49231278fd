# conda supplies Python; the packages are the pinned ones that pyproject.toml resolves to.
name: stockbook
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - -e .
