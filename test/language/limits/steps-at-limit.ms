# limits: {"steps": 5000}
# value: 5000
for i = 1 to 5000 end
i
