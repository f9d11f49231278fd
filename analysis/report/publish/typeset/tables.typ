// Tables whose columns are sized to their contents.

#import "elements.typ": caption, hairline, navy

#let size = 9.5pt
#let smallest-size = 7.5pt
#let padding = 0.5 // either side of a cell, in ems
#let tallest-unbroken = 55mm

#let widest(items) = calc.max(0pt, ..items.map(item => measure(item).width)) + 2 * padding * size

// Shares `room` among columns, from the width of each one's longest word up to that of its longest
// cell. Figures are spared wrapping before headings and sentences are.
#let column-widths(columns, header-rows, room) = {
  let least = columns.map(column => widest(column.words.map(strong)))
  let unwrapped = columns
    .zip(least)
    .map(((column, least)) => calc.max(least, widest(column.cells.slice(header-rows)) + 0.1pt))
  let comfortable = unwrapped.zip(least).map(((full, least)) => {
    calc.max(least, calc.min(full, room / 4))
  })
  let most = columns
    .zip(unwrapped)
    .map(((column, full)) => calc.max(full, widest(column.cells.slice(0, header-rows).map(strong))))

  if most.sum() <= room {
    return most.map(width => width * calc.min(room / most.sum(), 1.6))
  }
  // Slightly smaller type reads better than a wrapped figure in every row.
  let floor = if comfortable.sum() <= room * 1.15 { comfortable } else { least }
  if floor.sum() >= room { return floor.map(width => width + 0.5pt) }
  let wants = most.zip(floor).map(((most, floor)) => calc.min(most, room) - floor)
  let spare = room - floor.sum()
  floor.zip(wants).map(((floor, want)) => floor + spare * (want / calc.max(wants.sum(), 1pt)))
}

// Splits columns that would need type below the smallest size into runs of nearly equal width,
// which are set one under another. Each repeats the first column, which usually names the row.
#let panels(columns, room) = {
  let least = columns.map(column => widest(column.words.map(strong)))
  if least.sum() <= room * (size / smallest-size) or columns.len() == 1 { return (columns,) }
  let repeated = if least.first() <= room * 0.4 { 1 } else { 0 }
  let free = room * 1.1 - least.slice(0, repeated).sum(default: 0pt)
  let runs-within(width) = {
    let runs = ((),)
    let used = 0pt
    for index in range(repeated, columns.len()) {
      if runs.last() != () and used + least.at(index) > width {
        runs.push(())
        used = 0pt
      }
      runs.last().push(columns.at(index))
      used += least.at(index)
    }
    runs
  }
  let fewest = runs-within(free).len()
  let narrowest = range(10, 21).map(n => free * (n / 20)).find(w => runs-within(w).len() == fewest)
  runs-within(narrowest).map(run => columns.slice(0, repeated) + run)
}

// The cells of the rows, with a last column that has no width. Its cells span the first two rows
// and the last two, and cannot break, so that no page has just one row.
#let tied(rows) = {
  let count = rows.len()
  let spans = if count < 4 { (count,) } else { (2, ..(1,) * (count - 4), 2) }
  let start = 0
  for span in spans.filter(span => span > 0) {
    rows.at(start)
    (table.cell(rowspan: span, breakable: false, inset: 0pt)[],)
    rows.slice(start + 1, start + span).flatten()
    start += span
  }
  ()
}

#let panel(header-rows, title, columns, room) = {
  let widths = column-widths(columns, header-rows, room)
  // When the columns do not quite fit side by side, the type shrinks until they do.
  let shrink = calc.min(1, room / widths.sum())
  let rows = range(columns.first().cells.len()).map(row => columns.map(c => c.cells.at(row)))
  let whole = {
    if title != [] { block(sticky: true, below: 0.8em, caption(title)) }
    set text(size: size * shrink)
    set table.cell(breakable: false)
    table(
      columns: (..widths.map(width => width * shrink), 0pt),
      align: (x, y) => columns.at(x, default: (side: left)).side + if y < header-rows { bottom } else { top },
      inset: (x: padding * 1em, y: 0.48em),
      fill: (_, y) => if y < header-rows { navy.lighten(91%) },
      stroke: (_, y) => (bottom: hairline, top: if y == 0 { 0.8pt + navy }),
      table.header(..rows.slice(0, header-rows).map(row => (..row.map(strong), [])).flatten()),
      ..tied(rows.slice(header-rows)),
      table.hline(stroke: 0.8pt + navy),
    )
  }
  block(breakable: measure(whole, width: room).height > tallest-unbroken, whole)
}

// Each column has `side`, `cells` from the header down, and `words`, its longest unbroken runs.
#let data-table(header-rows, title, columns) = {
  set text(size: size, hyphenate: false)
  set par(justify: false, leading: 0.5em)
  block(width: 100%, spacing: 1.8em, layout(area => {
    let parts = panels(columns, area.width)
    for (index, part) in parts.enumerate() {
      let continued = emph[Table continued, with more columns (part #(index + 1) of #parts.len())]
      panel(header-rows, if index == 0 { title } else { continued }, part, area.width)
    }
  }))
}
