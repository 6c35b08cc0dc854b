"""/admin/layers: adding, describing, ordering, styling and removing the layers of the map."""
