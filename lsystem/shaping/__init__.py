"""Stages from skeleton to skeleton that know no grammar and no species: `like`, age, crowding and pruning."""
