# The order of the chapters. One with nothing to show for a stock drops out of its report.
format: jb-book
root: book/summary
parts:
  - caption: Assessment
    numbered: true
    chapters:
      - file: book/introduction
      - file: book/data
      - file: book/logbooks
      - file: book/methods
      - file: book/results
      - file: book/changes
      - file: book/scenarios
      - file: book/projections
      - file: book/closed_loop
      - file: book/economics
      - file: book/strategies
      - file: book/published
      - file: book/discussion
  - caption: Reference
    chapters:
      - file: book/glossary
      - file: book/references
  - caption: Appendices
    numbered: true
    chapters:
      - file: book/diagnostics
      - file: book/structures
      - file: book/compositions
      - file: book/ages
      - file: book/supporting
      - file: book/growth
      - file: book/mcmc
      - file: book/provenance
