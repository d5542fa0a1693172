format("{nmae}", { name = 1 }) # error: ValueError: format got no object with the field 'nmae'
