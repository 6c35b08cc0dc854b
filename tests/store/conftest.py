from support import settings_of_each_database as settings

__all__ = ["settings"]
