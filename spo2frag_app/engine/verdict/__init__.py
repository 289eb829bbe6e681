"""Whether the building meets a code: demand against capacity, at each limit state."""
