# Jupyter Book settings shared by every report. The publisher adds the title, the authors, the
# notices and the bibliography files of the assessment it is building.
author: ""
copyright: ""
only_build_toc_files: true

# Papermill has already run the chapters.
execute:
  execute_notebooks: "off"

parse:
  # MyST's smart quotes leave escaped characters alone; Sphinx's own, turned off below, do not.
  myst_enable_extensions: [colon_fence, deflist, dollarmath, linkify, smartquotes]

repository:
  url: ""

latex:
  use_jupyterbook_latex: false

sphinx:
  config:
    # Jupyter Book's usual list, less the extensions that reach for the network.
    extensions:
      - jupyter_book
      - myst_nb
      - sphinx_book_theme
      - sphinx_comments
      - sphinx_copybutton
      - sphinx_external_toc
      - sphinxcontrib.bibtex
      - analysis.commands.jupyter_book
      - analysis.report.publish.extension
      - analysis.report.publish.charts
    # Whose draft `jupyter-book build .` makes: a shipped assessment, or a folder from here.
    stockbook_assessment: blue-swimmer-crab
    language: en
    smartquotes: false
    myst_linkify_fuzzy_links: false
    myst_dmath_allow_digits: false # so that "$5 to $6 million" is money, not maths
    suppress_warnings: [myst.domains, misc.highlighting_failure]

    numfig_format: { figure: Figure %s, table: Table %s, section: Section %s }
    html_secnumber_suffix: " "
    bibtex_default_style: stockbook
    bibtex_reference_style: stockbook

    mathjax3_config:
      options:
        enableMenu: false # its items load files that the site does not carry
        ignoreHtmlClass: bd-container # typeset only what Sphinx marks as maths

    html_copy_source: false
    html_show_copyright: false
    html_show_search_summary: false # browsers refuse to fetch the excerpts from file://
    html_use_index: false
    html_sidebars:
      "**": [report-title.html, search-button-field.html, sbt-sidebar-nav.html]
    html_theme_options:
      home_page_in_toc: true
      navbar_persistent: []
      search_bar_text: Search this report
      toc_title: On this page
      use_download_button: false
      use_fullscreen_button: false
      footer_content_items: [extra-footer.html]
      extra_footer: Made with Stockbook
