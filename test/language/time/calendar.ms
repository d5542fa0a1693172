time = require("time")

println(time.date(2024, 1, 31).add({ months = 1 })) # expect: 2024-02-29T00:00:00Z
println(time.date(2024, 2, 29).subtract({ year = 1 }).day) # expect: 28

eve = time.parse("2024-03-30T12:00", "Europe/Paris")
println(eve.add({ days = 1 })) # expect: 2024-03-31T12:00:00+02:00
println(eve.add({ hours = 24 })) # expect: 2024-03-31T13:00:00+02:00
println(eve.add({ days = 1 }).difference(eve, "hours")) # expect: 23
println(eve.difference(eve.add({ days = 2 }), "days")) # expect: -2
println(time.parse("2024-03-31T02:30", "Europe/Paris")) # expect: 2024-03-31T03:30:00+02:00
println(time.of({ year = 2024, month = 10, day = 27, hour = 2 }, "Europe/Paris")) # expect: 2024-10-27T02:00:00+02:00
println(eve.startOf("week")) # expect: 2024-03-25T00:00:00+01:00
println(eve.endOf("month")) # expect: 2024-03-31T23:59:59.999+02:00

india = eve.inZone("Asia/Kolkata")
println([india.hour, india.weekday, india.zone, india.offset]) # expect: [16, 6, "Asia/Kolkata", 330]
println([india == eve, eve < time.now(), [eve, india].unique().length]) # expect: [true, true, 1]
println(india.format("EEE d MMMM yyyy 'at' h:mm a ZZ")) # expect: Sat 30 March 2024 at 4:30 PM +05:30
println(time.parse("1970-01-01T00:00:00.5-00:30").epochMs) # expect: 1800500
[time.fromEpochMs(0)] # value: ["1970-01-01T00:00:00Z"]
