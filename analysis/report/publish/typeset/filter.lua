-- Turns the forms that manuscript.py marks into calls to elements.typ and tables.typ.

local LONGEST_UNBROKEN = 32 -- report.typ lets longer words break
local WORDS_MEASURED = 4
local portable = dofile("maths.lua")

local function quoted(text)
  return '"' .. text:gsub('[\\"]', "\\%0"):gsub("\n", "\\n") .. '"'
end

local function raw(code)
  return pandoc.RawInline("typst", code)
end

-- The semicolon ends the call, whatever text follows it.
local function inline_call(call, content)
  return pandoc.Inlines({ raw("#" .. call .. "[") }) .. content .. { raw("];") }
end

local function block_call(call, content)
  return pandoc.Blocks({ pandoc.RawBlock("typst", "#" .. call .. "[") })
    .. content
    .. { pandoc.RawBlock("typst", "]") }
end

local forms = {}

function forms.anchor(_, data)
  return raw("#[#metadata(none)<" .. data.key .. ">];")
end

function forms.image(_, data)
  local width = data.percent ~= "" and data.percent .. "%" or "auto"
  local call = "#picture(%s, %s, %s);"
  return raw(call:format(quoted(data.path), quoted(data.description), width))
end

function forms.maths(_, data)
  return pandoc.Math("InlineMath", portable(data.tex))
end

function forms.equation(anchors, data)
  local maths = pandoc.Math("DisplayMath", portable(data.tex))
  local call = { raw("#numbered-equation(" .. quoted(data.number) .. ")["), maths, raw("][") }
  return pandoc.Para(pandoc.Inlines(call) .. pandoc.utils.blocks_to_inlines(anchors) .. { raw("]") })
end

function forms.box(content, data)
  return block_call("admonition(" .. quoted(data.kinds) .. ")", content)
end

forms["caption-number"] = function(content)
  return inline_call("caption-number", content)
end

forms["page-break"] = function()
  return pandoc.RawBlock("typst", "#before-heading(1)\n#pagebreak(weak: true)")
end

-- The caption is passed apart from the picture, which alone may be made smaller.
local figures = 0
function forms.figure(content)
  figures = figures + 1
  local _, caption = content:find_if(function(block) return block.text == "#caption[" end)
  content:insert(caption or #content + 1, pandoc.RawBlock("typst", "]["))
  return block_call(('illustration("%d")'):format(figures), content)
end

for form, call in pairs({
  ["box-title"] = "admonition-title",
  caption = "caption",
  reference = "reference",
}) do
  forms[form] = function(content)
    return block_call(call, content)
  end
end

-- Pandoc drops the "data-" prefix except from names that are HTML attributes, as "form" is.
local function restore(element)
  local form = forms[element.attributes["data-form"]]
  return form and form(element.content, element.attributes) or element.content
end

local function heading(element)
  local data = element.attributes
  local call = ("#before-heading(%d);"):format(element.level)
    .. ("#numbered-heading(%d, %s)["):format(element.level, quoted(data.number))
  local close = data.key and "] <" .. data.key .. ">" or "]"
  return pandoc.Para(pandoc.Inlines({ raw(call) }) .. element.content .. { raw(close) })
end

-- The longest runs between spaces, which set how narrow a column can be.
local function longest_words(cells)
  local words = pandoc.List()
  for _, cell in ipairs(cells) do
    local word = pandoc.Inlines({})
    for _, inline in ipairs(cell .. { pandoc.Space() }) do
      if inline.t == "Space" or inline.t == "SoftBreak" then
        local length = utf8.len(pandoc.utils.stringify(word))
        local is_maths = word:find_if(function(part) return part.t == "Math" end)
        if length > LONGEST_UNBROKEN and not is_maths then
          word = pandoc.Inlines(("0"):rep(LONGEST_UNBROKEN * 3 // 4))
        end
        words:insert({ content = word, length = is_maths and math.huge or length })
        word = pandoc.Inlines({})
      else
        word:insert(inline)
      end
    end
  end
  words:sort(function(a, b) return a.length > b.length end)
  local longest = pandoc.List()
  for rank, word in ipairs(words) do
    if rank <= WORDS_MEASURED or word.length == math.huge then
      longest:insert(word.content)
    end
  end
  return longest
end

local function array(items)
  local code = pandoc.Inlines({ raw("(") })
  for _, item in ipairs(items) do
    code:extend(pandoc.Inlines({ raw("[") }) .. item .. { raw("], ") })
  end
  return code .. { raw("), ") }
end

local function data_table(element)
  local rows = pandoc.List(element.head.rows)
  local header_rows = #rows
  for _, body in ipairs(element.bodies) do
    rows:extend(body.body)
  end
  local code = pandoc.Inlines({ raw("#data-table(" .. header_rows .. ", [") })
    .. pandoc.utils.blocks_to_inlines(element.caption.long)
    .. { raw("], (") }
  for index = 1, #element.colspecs do
    local cells = rows:map(function(row)
      local cell = row.cells[index]
      return pandoc.utils.blocks_to_inlines(cell and cell.contents or {})
    end)
    local top = rows[1].cells[index]
    local side = top and top.classes:includes("text-right") and "right" or "left"
    code:extend({ raw("\n(side: " .. side .. ", cells: ") })
    code:extend(array(cells) .. { raw("words: ") } .. array(longest_words(cells)) .. { raw("),") })
  end
  return pandoc.Para(code .. { raw("))") })
end

-- Typst reads some runs of punctuation as shorthands, and "1." opening a cell as a list.
local function as_typed(word)
  for _, pattern in ipairs({ "%-[-?]", "%.%.%.", "^%d+%.$", "^[-+=/]+$" }) do
    if word.text:find(pattern) then
      return raw("#" .. quoted(word.text) .. ";")
    end
  end
end

-- Pandoc would take Sphinx's first class for the name of a language.
local function plain_code(code)
  return pandoc.Code(code.text)
end

return {
  { Span = restore, Div = restore, Header = heading, Code = plain_code },
  { Table = data_table },
  { Str = as_typed },
}
