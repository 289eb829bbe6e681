"""Fragility from the user's own dynamic results: stripes, capacities, IDA curves or a cloud."""
