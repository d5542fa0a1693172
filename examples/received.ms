# Reads an e-mail's Received header (RFC 5321, section 4.4), with nested comments and folded lines.
#
#   mass examples/received.ms --input @examples/received.json

grammar = require("grammar")
regex = require("regex")
time = require("time")

KEYWORDS = ["FROM", "BY", "VIA", "WITH", "ID", "FOR"]
MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
ZONES = { UT = "+0000", GMT = "+0000", UTC = "+0000" }

define markKeyword(token, scanner)
  if KEYWORDS.includes(token.text.upper()) then token.type = token.text.upper() end
end

OPEN = { name = "OPEN", pattern = '\(', push = "comment" }

lexer = grammar.lexer({
  ignore = ['\s+', '(?i)^Received:'],
  rules = [
    OPEN,
    { name = "PATH", pattern = '<(?:"(?:[^"\\\\]|\\\\.)*"|[^<>"])*>' },
    { name = "WORD", pattern = '[^\s()<>;,]+', action = markKeyword, types = KEYWORDS },
  ],
  literals = [";", ","],
  states = {
    comment = {
      rules = [
        OPEN,
        { name = "CLOSE", pattern = '\)', pop = true },
        { name = "TEXT", pattern = '(?:[^()\\\\]|\\\\.)+' },
      ],
    },
  },
})

define header(parts)
  result = {}
  for found in parts[1]
    result[found.name] = { value = found.value, comments = found.comments }
  end
  result.date = parts[4]
  result
end

define clause(parts)
  return { name = parts[0].text.lower(), value = parts[2], comments = parts[1].concat(parts[3]) }
end

define date(parts)
  words = parts.slice(-5)
  clock = words[3].split(":").map(function(digits) number(digits) end)
  offset = ZONES[words[4].upper()] or words[4]
  fields = {
    day = number(words[0]),
    month = MONTHS.indexOf(words[1].lower()) + 1,
    year = number(words[2]),
    hour = clock[0],
    minute = clock[1],
    second = if clock.length > 2 then clock[2] else 0 end,
  }
  time.of(fields, offset.slice(0, 3) + ":" + offset.slice(3))
end

define append(parts)
  parts[0].push(parts[1])
end

define unfold(text)
  regex.replace('\r?\n', text, "")
end

parser = grammar.parser({
  lexer = lexer,
  productions = [
    ["header : comments clauses ';' comments date", header],
    ["clauses : clause", function(parts) parts end],
    ["clauses : clauses clause", append],
    ["clause : keyword comments value comments", clause],
    ["keyword : FROM | BY | VIA | WITH | ID | FOR"],
    ["value : WORD", function(parts) parts[0].text end],
    ["value : PATH", function(parts) parts[0].text.slice(1, -1) end],
    ["date : word ',' comments word word word word word | word word word word word", date],
    ["word : WORD comments", function(parts) parts[0].text end],
    ["comments : comments comment", append],
    ["comment : OPEN pieces CLOSE", function(parts) parts[1].join() end],
    ["pieces : pieces TEXT", function(parts) parts[0].push(unfold(parts[1].text)) end],
    ["pieces : pieces comment", function(parts) parts[0].push("(#{parts[1]})") end],
    ["comments :", function(parts) [] end],
    ["pieces :", function(parts) [] end],
  ],
})

parser.parse(input)
