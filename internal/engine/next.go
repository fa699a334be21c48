package engine

// Next is when the soonest timer fires, or [Never].
func (s *Sim) Next() Time {
	if s.queue == nil {
		return Never
	}
	return s.queue.at
}
