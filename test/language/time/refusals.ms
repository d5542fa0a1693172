time = require("time")
assert = require("assert")

for text in ["", "10:30", "03/01/2024", "2023-02-29", "2024-01-01T25:00", "2024-01-01T10:00+99:00"]
  assert.throws(function() time.parse(text) end, "ValueError")
end
for zone in ["Mars/Base", "local", "system", ""]
  assert.throws(function() time.now(zone) end, "unknown time zone")
end
for amounts in [{ years = 8000 }, { days = 1e15 }, { months = -1e300 }]
  assert.throws(function() time.now("Europe/Paris").add(amounts) end, "1 to 9999")
end
assert.throws(function() time.now().add({ fortnights = 1 }) end, "not a unit")
assert.throws(function() time.now().format("%d") end, "not a field")
time.date(2023, 2, 29) # error: ValueError: there is no such date or time as year 2023, month 2, day 29
