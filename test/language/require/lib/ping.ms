require("pong")
