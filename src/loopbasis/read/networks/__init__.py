"""Power grids and water networks, with their branches as their owners list them."""
