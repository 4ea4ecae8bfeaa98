"""A design's tolerances and limits: will the machines that are built be safe?"""
