; value: {"name": "ada", "tags": ["a", [1, null]]}
(object 'name 'ada "tags" '(a (1 nil)))
