require("ping")
