if global.ready then "ready" else throw "not ready" end
