"""The Web Map Service."""
