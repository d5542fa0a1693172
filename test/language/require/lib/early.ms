if true then return "early" end
"late"
