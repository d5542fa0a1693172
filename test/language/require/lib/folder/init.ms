"folder sees " + require("../plain")
