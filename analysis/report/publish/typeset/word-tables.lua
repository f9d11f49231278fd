-- Sizes a table's columns for Word, by counting characters. Like tables.typ, it sets a wide table
-- in smaller type, and one that is wider still in several parts.

local ACROSS = 96 -- digits that fit across the page in "Table Text"
local ACROSS_SMALL = 110 -- and in "Table Text Small"
local PADDING = 2.4
local LONGEST_UNBROKEN = 24

-- The width of some text, in digits.
local function width_of(text)
  local _, narrow = text:gsub("[ .,:;()iljtfr%-]", "")
  local _, wide = text:gsub("[mw%%A-Z]", "")
  return (utf8.len(text) or #text) - 0.45 * narrow + 0.4 * wide
end

local function text_of(cell)
  local plain = cell.contents:walk({
    Span = function(span)
      local tex = span.attributes.tex
      return tex and pandoc.Str((tex:gsub("\\%a+", "x"):gsub("[{}_^ ]", "")))
    end,
    Code = function(code) return pandoc.Str((code.text:gsub("%S", "0"))) end,
  })
  return pandoc.utils.stringify(plain)
end

-- The least width of a column, the width at which its figures do not wrap, and the most of use.
local function measure(rows, header_rows, index)
  local least, body, most = 1, 1, 1
  for number, row in ipairs(rows) do
    local text = row.cells[index] and text_of(row.cells[index]) or ""
    local bold = number <= header_rows and 1.12 or 1.04
    for word in text:gmatch("[^ ]+") do
      least = math.max(least, math.min(width_of(word) * bold, LONGEST_UNBROKEN))
    end
    most = math.max(most, width_of(text) * bold)
    if number > header_rows then
      body = math.max(body, width_of(text) * bold)
    end
  end
  return {
    index = index,
    least = least + PADDING,
    comfortable = math.max(least, math.min(body, ACROSS / 5)) + PADDING,
    most = math.min(most, ACROSS) + PADDING,
  }
end

local function total(columns, key)
  local sum = 0
  for _, column in ipairs(columns) do
    sum = sum + column[key]
  end
  return sum
end

-- Runs of columns that fit across the page. Each repeats the first, which usually names the row.
local function panels(columns)
  if total(columns, "least") <= ACROSS_SMALL then
    return { columns }
  end
  local free = ACROSS_SMALL - columns[1].least
  local needed = total(columns, "least") - columns[1].least
  local even = needed / math.ceil(needed / free)
  local runs, used = pandoc.List(), math.huge
  for index = 2, #columns do
    if used >= even or used + columns[index].least > free then
      runs:insert(pandoc.List({ columns[1] }))
      used = 0
    end
    runs[#runs]:insert(columns[index])
    used = used + columns[index].least
  end
  return runs
end

-- Each column's share of the page, and the style of the cells.
local function shares(columns)
  local small = total(columns, "comfortable") > ACROSS
  local room = small and ACROSS_SMALL or ACROSS
  local floor = total(columns, "comfortable") <= room and "comfortable" or "least"
  local spare = math.max(room - total(columns, floor), 0)
  local wanted = total(columns, "most") - total(columns, floor)
  local widths = columns:map(function(column)
    if wanted <= spare then
      return column.most / total(columns, "most")
    end
    local width = column[floor] + spare * (column.most - column[floor]) / wanted
    return width / (total(columns, floor) + spare)
  end)
  return widths, small and "Table Text Small" or "Table Text"
end

local function panel(rows, header_rows, columns, styled)
  local widths, style = shares(columns)
  local specs = columns:map(function(column, position)
    local top = rows[1].cells[column.index]
    local right = top and top.classes:includes("text-right")
    return { right and pandoc.AlignRight or pandoc.AlignLeft, widths[position] }
  end)
  local head, body = pandoc.List(), pandoc.List()
  for number, row in ipairs(rows) do
    local cells = columns:map(function(column)
      local cell = row.cells[column.index]
      local blocks = cell and #cell.contents > 0 and cell.contents or { pandoc.Para({ pandoc.Str("") }) }
      return pandoc.Cell({ styled(style, blocks) })
    end)
    local part = number <= header_rows and head or body
    part:insert(pandoc.Row(cells))
  end
  local bodies = { { attr = pandoc.Attr(), body = body, head = {}, row_head_columns = 0 } }
  return pandoc.Table(pandoc.Caption(), specs, pandoc.TableHead(head), bodies, pandoc.TableFoot())
end

return function(element, styled)
  local rows = pandoc.List(element.head.rows)
  local header_rows = #rows
  for _, body in ipairs(element.bodies) do
    rows:extend(body.body)
  end
  local columns = pandoc.List()
  for index = 1, #element.colspecs do
    columns:insert(measure(rows, header_rows, index))
  end
  local blocks = pandoc.Blocks({})
  if #element.caption.long > 0 then
    blocks:insert(styled("Table Caption", element.caption.long))
  end
  local parts = panels(columns)
  for number, part in ipairs(parts) do
    if number > 1 then
      local words = ("Table continued, with more columns (part %d of %d)"):format(number, #parts)
      blocks:insert(styled("Table Caption", { pandoc.Para({ pandoc.Emph(words) }) }))
    end
    blocks:insert(panel(rows, header_rows, part, styled))
  end
  return blocks
end
