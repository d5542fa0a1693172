"mass"
