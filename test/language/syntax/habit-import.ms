import math # error: SyntaxError: found 'import', but a module is loaded with 'name = require("name")'
