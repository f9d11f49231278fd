-- What filter.lua and word.lua do to TeX before pandoc reads it.

local CIRCLED = { odot = "\\text{⊙}", oplus = "\\text{⊕}", otimes = "\\text{⊗}" }

-- Turns each {\rm ...} in a braced group into {\mathrm{...}}.
local function upright(group)
  local inner = group:sub(2, -2):gsub("%b{}", upright):gsub("\\rm%f[%A]%s*(.*)", "\\mathrm{%1}")
  return "{" .. inner .. "}"
end

-- Rewrites the TeX that pandoc converts wrongly or not at all.
local function portable(tex)
  tex = tex:gsub("^%s*\\begin{split}(.*)\\end{split}%s*$", function(inner)
    local outside = inner:gsub("\\begin(%b{}).*\\end%b{}", "")
    if not outside:find("\\\\", 1, true) then
      return inner -- Sphinx wraps even an equation whose line breaks all belong to its cases
    end
  end)
  tex = tex:gsub("\\begin{cases}.-\\end{cases}", function(cases)
    return (cases:gsub("&", "&\\quad "))
  end)
  tex = upright("{" .. tex .. "}"):sub(2, -2):gsub("\\(%a+)", CIRCLED)
  return (tex:gsub("\\(.)", { ["!"] = "", [";"] = "\\ " }))
end

return portable
