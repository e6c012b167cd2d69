"""A leaner arrangement of numba's compiler, for plain loops over arrays.

It leans on numba's internals, so only the release that it was tested with may import it.
"""
