// The colours and the parts of a page that filter.lua calls for.

#let navy = rgb("#14425f")
#let muted = rgb("#55636e")
#let hairline = 0.4pt + rgb("#c9d2d9")
#let tones = (
  note: rgb("#1d6a96"),
  tip: rgb("#2b7a55"),
  hint: rgb("#2b7a55"),
  simulated: rgb("#9a5b00"),
  warning: rgb("#9a5b00"),
  caution: rgb("#9a5b00"),
  attention: rgb("#9a5b00"),
  important: rgb("#9a5b00"),
  assumed: rgb("#1f618d"),
  draft: rgb("#5b4a9e"),
  unreliable: rgb("#b3261e"),
  danger: rgb("#b3261e"),
  error: rgb("#b3261e"),
)

// Numbers are Sphinx's, passed as text, so Typst counts nothing itself.
#let numbered-heading(level, number, body) = heading(
  level: level,
  numbering: if number != "" { (..counts) => number },
  body,
)

// An equation too wide for the page shrinks rather than running into its number.
#let numbered-equation(number, equation, anchor) = block(spacing: 1.3em, layout(area => {
  let room = area.width - measure(number).width - 1em.to-absolute()
  let width = measure(equation).width
  let fitted = if width <= room { equation } else {
    text(size: room / width * 1em, equation)
  }
  set grid.cell(breakable: false)
  grid(columns: (1fr, auto), align: (center + horizon, right + horizon), fitted, anchor + number)
}))

#let picture(path, description, width) = box(layout(area => {
  let tallest = 195mm
  let drawn = image(path, alt: description, width: width)
  if measure(drawn, width: area.width).height > tallest {
    image(path, alt: description, height: tallest)
  } else { drawn }
}))

#let caption-number(body) = text(weight: "bold", fill: navy, body) + h(0.3em)

#let caption(body) = block(width: 100%, above: 0.7em, {
  set text(size: 10pt)
  set align(left)
  set par(justify: false, leading: 0.55em)
  body
})

#let illustration(body) = block(width: 100%, breakable: false, spacing: 1.5em, align(center, body))

#let admonition-title(body) = block(sticky: true, below: 0.7em, strong(body))

#let admonition(kinds, body) = {
  let tone = tones.at((..kinds.split(), "note").find(kind => kind in tones))
  let tinted = block.with(
    width: 100%,
    inset: (x: 11pt, y: 9pt),
    fill: tone.lighten(92%),
    stroke: (left: 2.5pt + tone),
  )
  block(spacing: 1.3em, layout(area => {
    let is-long = measure(tinted(body), width: area.width).height > 60mm
    tinted(breakable: is-long, body)
  }))
}

#let reference(body) = block(breakable: false, spacing: 0.9em, inset: (left: 1.5em), {
  set par(justify: false, first-line-indent: (amount: -1.5em, all: true))
  body
})

// Names that pandoc writes and Typst does not define.
#let sect = sym.inter
#let horizontalrule = line(length: 100%, stroke: hairline)
