"""Why a goal holds, or why not."""
