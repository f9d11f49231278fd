// The page design: cover, contents, running header and text styles.

#import "elements.typ": *

#let margin = 22mm

#let cover(title, long, subtitle, authors, notices) = page(margin: 0pt, header: none, footer: none, {
  set par(justify: false)
  set text(hyphenate: false)
  grid(
    columns: 100%,
    rows: (125mm, 1fr),
    inset: (x: margin, y: 16mm),
    grid.cell(fill: navy, align: bottom, stroke: (bottom: 5pt + rgb("#3f9fb5")), {
      set text(fill: white)
      let size = if long { 20pt } else { 30pt }
      par(leading: 0.5 * size, text(size: size, weight: "bold", title))
      v(2mm)
      par(text(size: 16pt, subtitle))
    }),
    {
      if authors != () { par(text(size: 14pt, authors.join(", ", last: " and "))) }
      v(1fr)
      for notice in notices {
        admonition(notice.kind, admonition-title(notice.heading) + notice.text)
      }
      v(8mm)
      text(size: 10pt, fill: muted)[Made with Stockbook]
    },
  )
})

#let running-header(notices) = context {
  set text(size: 9pt, fill: muted)
  set par(justify: false)
  // Chapters run on, so name the one that the top of the page belongs to.
  let begun = query(heading.where(level: 1, outlined: true)).filter(chapter => {
    let at = chapter.location().position()
    at.page < here().page() or (at.page == here().page() and at.y < 40mm)
  })
  let cautions = notices.map(n => text(fill: tones.at(n.kind), weight: "bold", n.heading))
  block(width: 100%, stroke: (bottom: hairline), inset: (bottom: 5pt), grid(
    columns: (auto, 1fr),
    column-gutter: 2em,
    align: (left + bottom, right + bottom),
    if begun != () { begun.last().body },
    cautions.join([ · ]),
  ))
}

#let running-footer(title) = context {
  set text(size: 9pt, fill: muted)
  set par(justify: false)
  grid(columns: (1fr, auto), column-gutter: 2em, title, counter(page).display())
}

// A `trial` has only the chapters, and the marks that placement.py reads.
#let report(title: "", title_parts: (), subtitle: "", authors: (), notices: (), trial: false, body) = {
  let shown-title = title_parts.map(((run, italic)) => if italic { emph(run) } else { run }).join()
  set document(title: title, author: authors, date: none)
  set text(font: "Libertinus Serif", size: 11pt, lang: "en", region: "gb")
  set smartquote(enabled: false)
  set par(justify: true, leading: 0.62em, spacing: 1.05em)
  set page(
    paper: "a4",
    margin: (x: margin, top: 26mm, bottom: 24mm),
    numbering: "1",
    header: if not trial { running-header(notices) },
    footer: if not trial { running-footer(shown-title) },
  )
  set list(indent: 0.6em, spacing: 0.8em)
  set enum(indent: 0.6em, spacing: 0.8em)
  show link: set text(fill: tones.note)
  set math.cases(gap: 0.45em)
  show math.equation: set text(weight: "regular")
  show raw.where(block: true): block.with(width: 100%, inset: 8pt, fill: luma(246))
  show raw.where(block: true): set par(justify: false)
  show terms.item: item => block(breakable: false, {
    block(below: 0.6em, strong(item.term))
    pad(left: 1.5em, item.description)
  })
  // A hash or an address has nowhere to break, so offer a place every eight characters.
  show regex("\S{33,}"): word => word.text.clusters().chunks(8).map(run => box(run.join())).join()
  // A year such as 2018–19 stays on one line. typography.py has the same pattern.
  show regex("\\b\\d{4}[–/-](\\d{4}|\\d{2})\\b"): box

  show heading: it => block({
    if it.outlined { mark(at: "start", key: "heading") }
    if it.numbering == none { it.body } else {
      grid(columns: 2, column-gutter: 0.7em, (it.numbering)(), it.body)
    }
  })
  show heading: set text(fill: navy, hyphenate: false)
  show heading: set par(justify: false)
  show heading: set block(above: 1.6em, below: 0.85em)
  show heading.where(level: 1): set text(size: 21pt)
  show heading.where(level: 1): set block(above: 1.9em, below: 0.8em)
  show heading.where(level: 2): set text(size: 14pt)
  show heading.where(level: 3): set text(size: 11.5pt)
  show outline.entry.where(level: 1): set block(above: 1.1em)
  show outline.entry.where(level: 1): set text(weight: "bold", fill: navy)
  show outline.entry.where(level: 1): set outline.entry(fill: none)

  if not trial {
    cover(shown-title, title.len() > 120, subtitle, authors, notices)
    outline(depth: 2)
    pagebreak()
  }
  body
  before-heading(1) // marks where the last page ends
  if trial { marks() }
}
