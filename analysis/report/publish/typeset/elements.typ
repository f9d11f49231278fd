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

// Marks take no room. They tell placement.py where the text before a heading or a figure ended,
// and where that was set.
#let mark(..fields) = place([#metadata(fields.named())<mark>])

#let marks() = context {
  let found = ()
  let open = (:)
  for mark in query(<mark>) {
    let (page, y, ..) = mark.location().position()
    let (at, key, ..fields) = mark.value
    if at == "before" {
      open.insert(key, found.len())
      found.push((page_before: page, y_before: y.mm(), page: page, y: y.mm(), ..fields))
    } else if at == "start" {
      found.at(open.at(key)) += (page: page, y: y.mm())
    } else if at == "caption" {
      found.at(open.at(key)).height = y.mm() - found.at(open.at(key)).y
    } else {
      found.at(open.at(key)).end = y.mm()
    }
  }
  [#metadata(found)<marks>]
}

// What comes before a heading. No figure floats past the start of a chapter.
#let before-heading(level) = {
  mark(at: "before", key: "heading", kind: "heading")
  if level == 1 { place.flush() }
}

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

// A figure, made smaller or floated to the top of the next page if placement.py's plan says so.
#let illustration(plan, number, picture, legend) = {
  let (scale: factor, floats) = plan.at(number, default: (scale: 1, floats: false))
  let whole = block(width: 100%, breakable: false, spacing: 1.5em, align(center, {
    mark(at: "start", key: number)
    if factor == 1 { block(picture) } else {
      layout(area => scale(factor * 100%, reflow: true, block(width: area.width, picture)))
    }
    mark(at: "caption", key: number)
    legend
    mark(at: "end", key: number)
  }))
  mark(at: "before", key: number, kind: "figure", number: number, floats: floats)
  if floats { place(top, float: true, clearance: 1.8em, whole) } else {
    place.flush() // figures keep their order
    whole
  }
}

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
