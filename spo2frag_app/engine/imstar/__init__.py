"""Monte Carlo studies of the modified intensity measure IM*."""
