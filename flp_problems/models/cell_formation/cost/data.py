"""A cell-formation instance, checked and laid out for the kernels."""

import copy
from typing import Any, Self

import numpy as np

from flp_problems.core.arrays import Array, frozen
from flp_problems.core.model import Model
from flp_problems.core.schema import unique_names
from flp_problems.models.cell_formation.cost import plant
from flp_problems.models.cell_formation.schema import Instance


class CellData(Model[Instance]):
    """The names and arrays. A variant is a copy, so it keeps a user's subclass."""

    schema = Instance
    dtype = np.float64
    encoding = "three-section"

    def prepare(self) -> None:
        self.names = unique_names(self.data.machines, "machines")
        self.cell_names = unique_names(self.data.cells, "cells")
        self.part_names = unique_names(self.data.parts, "parts")
        self.floor = plant.floor_of(self.data)
        self._offer_routes(self.data, np.zeros(len(self.part_names), np.int64))
        cells = len(self.cell_names)
        self.genome_length = len(self.part_names) + int(self.floor.first_slot[-1]) + 3 * cells
        aisles = self.floor.aisle[np.triu_indices(cells, 1)]
        self.least_crossing = 1 + float(aisles.min() if cells > 1 else 0)

    def _offer_routes(self, data: Instance, skipped: Array) -> None:
        """Let genes choose among the routes of `data`, which come after `skipped` of our own."""
        self.routing, self.skipped_routes = plant.routing_of(data), skipped
        self.route_counts = frozen(np.diff(self.routing.first_route), np.int64)
        self.flexible = frozen(np.flatnonzero(self.route_counts > 1), np.int64)
        # Filled in when a repair first needs routes that are sure to fit.
        self.fitting_routes: list[Array] = []

    def with_routes(self, routes: Array) -> Self:
        """The instance with one route for each part, whose layouts keep this one's numbering."""
        skipped = self.skipped_routes + routes
        parts = tuple(
            part.model_copy(update={"routes": (part.routes[route],)})
            for part, route in zip(self.data.parts, skipped, strict=True)
        )
        variant = copy.copy(self)
        variant._offer_routes(self.data.model_copy(update={"parts": parts}), skipped)
        return variant

    def with_floor(self, **changes: Any) -> Self:
        """The instance under another `metric`, or with machines held in a `home` cell."""
        variant = copy.copy(self)
        variant.floor = self.floor._replace(**changes)
        return variant

    def sections(self, genomes: Array) -> tuple[Array, Array, Array]:
        """Views of the routes, the slots and the 3 x cells poses of a genome or a batch."""
        parts, poses = len(self.part_names), self.genome_length - 3 * len(self.cell_names)
        layers = genomes[..., poses:].reshape(*genomes.shape[:-1], 3, len(self.cell_names))
        return genomes[..., :parts], genomes[..., parts:poses], layers
