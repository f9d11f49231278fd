format: jb-book
root: book/summary
parts:
  - caption: Assessment
    numbered: true
    chapters:
      - file: book/methods
      - file: book/empty
      - file: book/results
  - caption: Unused
    chapters:
      - file: book/blank
  - caption: Reference
    chapters:
      - file: book/references
  - caption: Appendices
    numbered: true
    chapters:
      - file: book/checks
