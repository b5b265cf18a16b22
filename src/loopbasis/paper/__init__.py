"""The algorithms of Borradaile, Chambers, Fox and Nayyeri. docs/paper.md maps the paper to them."""
