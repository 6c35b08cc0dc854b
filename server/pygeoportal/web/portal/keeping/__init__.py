"""What people do with the records that they keep: lists, sharing, history, and their own accounts."""
