"""Every release must open the database of every earlier one. Add migrations; never edit one."""
