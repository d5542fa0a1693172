println("loading")
{}
