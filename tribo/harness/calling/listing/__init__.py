"""Reading numbers from what an old program printed. Where two readings are possible, neither is taken."""
