package firmware

// Line is the line of the user's script that is running. Only one of the script's functions may call it.
func (s *Script) Line() int { return s.userLine() }
