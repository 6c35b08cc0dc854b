"""DCAT, and its European profiles DCAT-AP and GeoDCAT-AP."""
