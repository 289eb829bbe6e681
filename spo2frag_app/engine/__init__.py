"""The science. Inside it, units are kN, m, t and s, with accelerations in g."""
