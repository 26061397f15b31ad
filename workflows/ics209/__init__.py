"""When an incident owes an Incident Status Summary. The report itself is filed in SIT-209."""
