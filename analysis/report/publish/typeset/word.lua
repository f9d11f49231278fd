-- Turns the forms that manuscript.py marks into what pandoc writes to Word. The styles that it
-- names are in word-styles.xml.

local portable = dofile("maths.lua")
local set_table = dofile("word-tables.lua")
local BOXES = {
  tip = "Tip Box",
  hint = "Tip Box",
  warning = "Warning Box",
  caution = "Warning Box",
  attention = "Warning Box",
  important = "Warning Box",
  danger = "Danger Box",
  error = "Danger Box",
}
local QUAD = "\\text{\u{2003}}"

local function xml(code)
  return pandoc.RawInline("openxml", code)
end

local function styled(style, blocks)
  local paragraphs = pandoc.Blocks(blocks):walk({
    Plain = function(plain) return pandoc.Para(plain.content) end,
  })
  return pandoc.Div(paragraphs, { ["custom-style"] = style })
end

local function run(content, style)
  local look = style and '<w:rPr><w:rStyle w:val="' .. style .. '"/></w:rPr>' or ""
  return xml("<w:r>" .. look .. content .. "</w:r>")
end

local function field_mark(kind, style)
  return run('<w:fldChar w:fldCharType="' .. kind .. '"/>', style)
end

local function field_start(code, style)
  local instruction = run('<w:instrText xml:space="preserve"> ' .. code .. " </w:instrText>", style)
  return pandoc.Inlines({ field_mark("begin", style), instruction, field_mark("separate", style) })
end

-- A field shows `result` until Word is asked to update it. `style` is a character style's id.
local function field(code, result, style)
  return field_start(code, style) .. pandoc.Inlines(result) .. { field_mark("end", style) }
end

-- Puts each pair of round brackets in a group, unless TeX has been told their size.
local function grouped(tex)
  return (tex:gsub("(\\?%a*%s*)(%b())", function(before, pair)
    local inner = grouped(pair:sub(2, -2))
    local is_sized = before:find("^\\left") or before:find("^\\[bB]ig")
    if is_sized or inner:gsub("%b{}", ""):find("[{}&]") or inner:find("\\\\", 1, true) then
      return before .. "(" .. inner .. ")"
    end
    return before .. "{(" .. inner .. ")}"
  end))
end

-- Rewrites the TeX that LibreOffice would show wrongly: a bar as an accent, a wide space as none,
-- and an alignment point, or a bracket that has a power or follows a sum, as an error.
local function for_office(tex)
  tex = portable(tex):gsub("\\(%a+)", { bar = "\\overline", quad = QUAD, qquad = QUAD .. QUAD })
  for _, name in ipairs({ "aligned", "split" }) do
    tex = tex:gsub("\\begin{" .. name .. "}(.-)\\end{" .. name .. "}", function(lines)
      if not lines:find("\\begin", 1, true) then
        return "\\begin{array}{l}" .. lines:gsub("%f[\\&]&", "") .. "\\end{array}"
      end
    end)
  end
  return grouped(tex)
end

-- Word allows no hyphen in a bookmark's name.
local function bookmark_name(key)
  return (key:gsub("%W", "_"))
end

local bookmarks = 1000000 -- clear of those that pandoc numbers
local function bookmarked(name, content)
  bookmarks = bookmarks + 1
  return pandoc.Inlines({ xml(('<w:bookmarkStart w:id="%d" w:name="%s"/>'):format(bookmarks, name)) })
    .. pandoc.Inlines(content)
    .. { xml(('<w:bookmarkEnd w:id="%d"/>'):format(bookmarks)) }
end

local function is_form(element, form)
  return element and element.t == "Span" and element.attributes["data-form"] == form
end

-- Moves a caption's anchor into its number, so that a cross-reference can quote the number.
local numbers = {}
local function anchor_numbers(inlines)
  for index = #inlines - 1, 1, -1 do
    if is_form(inlines[index], "anchor") then
      local number = inlines:find_if(function(part) return is_form(part, "caption-number") end)
      if number then
        local key = inlines:remove(index).attributes.key
        number.attributes.key = key
        numbers["#" .. key] = pandoc.utils.stringify(number):match("^%s*(.-)%s*$")
        return inlines
      end
    end
  end
end

local forms = {}

function forms.anchor(_, data)
  return bookmarked(bookmark_name(data.key), {})
end

function forms.image(_, data)
  return pandoc.Image({ pandoc.Str(data.description) }, data.path, "", { width = data.inches .. "in" })
end

function forms.maths(_, data)
  return pandoc.Math("InlineMath", for_office(data.tex))
end

-- Word sets an equation at full size only in a paragraph of its own, so a number needs a table.
function forms.equation(anchors, data)
  local maths = pandoc.Para({ pandoc.Math("DisplayMath", for_office(data.tex)) })
  local number = pandoc.utils.blocks_to_inlines(anchors) .. { pandoc.Str(data.number) }
  if data.number == "" then
    return styled("Equation", { maths })
  end
  local cells = { { styled("Equation", { maths }) }, { styled("Equation", { pandoc.Para(number) }) } }
  local aligns = { pandoc.AlignCenter, pandoc.AlignRight }
  local layout = pandoc.utils.from_simple_table(
    pandoc.SimpleTable({}, aligns, { 0.91, 0.09 }, {}, { cells })
  )
  layout.attributes["custom-style"] = "EquationLayout"
  return layout
end

function forms.box(content, data)
  for kind in data.kinds:gmatch("%S+") do
    if BOXES[kind] then
      return styled(BOXES[kind], content)
    end
  end
  return styled("Note Box", content)
end

forms["box-title"] = function(content)
  return pandoc.Para({ pandoc.Strong(pandoc.utils.blocks_to_inlines(content)) })
end

-- "Figure 2.1" is a sequence field, which restarts wherever the site's count does.
local last_counts = {}
forms["caption-number"] = function(content, data)
  local text = pandoc.utils.stringify(content)
  local kind, chapter, count = text:match("^%s*(%a+) (.-)(%d+)%s*$")
  if not kind then
    return content
  end
  local follows = last_counts[kind] == tonumber(count) - 1
  last_counts[kind] = tonumber(count)
  local code = "SEQ " .. kind .. " \\* ARABIC" .. (follows and "" or " \\r " .. count)
  local number = pandoc.Inlines({ pandoc.Str(kind .. " " .. chapter) })
    .. field(code, { pandoc.Str(count) }, "CaptionNumber")
  if data.key then
    number = bookmarked(bookmark_name(data.key), number)
  end
  return pandoc.Inlines({ pandoc.Span(number, { ["custom-style"] = "Caption Number" }), pandoc.Space() })
end

function forms.caption(content)
  return styled("Image Caption", content)
end

function forms.figure(content)
  return styled("Captioned Figure", content)
end

function forms.reference(content)
  return styled("Bibliography", content)
end

function forms.style(content, data)
  return styled(data.look, content)
end

forms["contents"] = function()
  return pandoc.Div({}, { id = "contents" })
end

-- Pandoc drops the "data-" prefix except from names that are HTML attributes, as "form" is.
local function restore(element)
  if element.attributes["custom-style"] then
    return nil
  end
  local form = forms[element.attributes["data-form"]]
  return form and form(element.content, element.attributes) or element.content
end

local function link(element)
  if element.target:sub(1, 1) ~= "#" then
    return nil
  end
  local name = bookmark_name(element.target:sub(2))
  local text = pandoc.utils.stringify(element)
  if numbers[element.target] == text then
    return field("REF " .. name .. " \\h \\* MERGEFORMAT", { pandoc.Str(text) })
  end
  return pandoc.Link(element.content, "#" .. name)
end

local entries = pandoc.List()
local function heading(element)
  local data = element.attributes
  local name = data.key and bookmark_name(data.key) or "_Toc" .. bookmarks
  local words = element.content
  if data.number ~= "" then
    words = pandoc.Inlines({ pandoc.Str(data.number), pandoc.Space() }) .. words
  end
  if element.level <= 2 then
    entries:insert({ level = element.level, name = name, words = pandoc.utils.stringify(words) })
  end
  return pandoc.Header(element.level, bookmarked(name, words))
end

-- A table of contents, of links. Only Word knows the pages, and numbers them when it updates this.
local function contents(place)
  if place.identifier ~= "contents" then
    return nil
  end
  local blocks = pandoc.Blocks({ styled("TOC Heading", { pandoc.Para("Contents") }) })
  for index, entry in ipairs(entries) do
    local opening = xml('<w:hyperlink w:anchor="' .. entry.name .. '">')
    local line = pandoc.Inlines({ opening, pandoc.Str(entry.words), xml("</w:hyperlink>") })
    if index == 1 then
      line = field_start('TOC \\o "1-2" \\h \\z') .. line
    end
    if index == #entries then
      line:insert(field_mark("end"))
    end
    blocks:insert(styled("toc " .. entry.level, { pandoc.Para(line) }))
  end
  return blocks
end

-- Pandoc would take Sphinx's first class for the name of a language.
local function plain_code(code)
  return pandoc.Code(code.text)
end

return {
  { Inlines = anchor_numbers },
  { Table = function(element) return set_table(element, styled) end },
  { Link = link },
  { Span = restore, Div = restore, Header = heading, Code = plain_code },
  { Div = contents },
}
