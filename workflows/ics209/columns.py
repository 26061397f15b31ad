"""The names that each WFIGS field has gone by, and the codes in them."""

from workflows.ics209.facts import Kind, Stage

_FIELDS = {
    "number": ["UniqueFireIdentifier", "Incident number"],
    "irwin_id": ["IrwinID", "poly_IRWINID"],
    "center": ["DispatchCenterID", "Dispatch center"],
    "origin_center": ["POODispatchCenterID"],
    "area": ["GACC"],
    "unit": ["POOProtectingUnit"],
    "agency": ["POOProtectingAgency"],
    "valid": ["IsValid"],
    "quarantined": ["IsQuarantined"],
    "name": ["IncidentName", "poly_IncidentName", "Name"],
    "kind": ["IncidentTypeCategory", "Incident type"],
    "state": ["POOState", "State"],
    "latitude": ["InitialLatitude", "Latitude"],
    "longitude": ["InitialLongitude", "Longitude"],
    "x": ["x", "geometry longitude"],
    "y": ["y", "geometry latitude"],
    "acres": ["IncidentSize", "DailyAcres", "Acres"],
    "contained": ["PercentContained"],
    "people": ["TotalIncidentPersonnel"],
    "fuel_model": ["PrimaryFuelModel"],
    "fuel_group": ["PredominantFuelGroup"],
    "team": ["IncidentManagementOrganization", "IncidentManagementOrg"],
    "full": [
        "FireStrategyFullSuppPercent",
        "FireStrategyFullSuppPrcnt",
        "FSFullSuppPercent",
        "Fire strategy full suppression percent",
    ],
    "monitor": ["FireStrategyMonitorPercent", "FireStrategyMonitorPrcnt", "FSMonitorPercent"],
    "confine": ["FireStrategyConfinePercent", "FireStrategyConfinePrcnt", "FSConfinePercent"],
    "point": ["FireStrategyPointZonePercent", "FireStrategyPointZonePrcnt", "FSPointZonePercent"],
    "in_complex": ["IsCpxChild", "Is part of complex", "Is complex child"],
    "complex_name": ["CpxName", "Complex name"],
    "stage": ["ICS209ReportStatus"],
    "filed_at": ["ICS209ReportDateTime"],
    "period_from": ["ICS209ReportForTimePeriodFrom", "ICS209RptForTimePeriodFrom"],
    "period_to": ["ICS209ReportForTimePeriodTo", "ICS209RptForTimePeriodTo"],
    "discovered_at": ["FireDiscoveryDateTime"],
    "contained_at": ["ContainmentDateTime"],
    "controlled_at": ["ControlDateTime"],
    "out_at": ["FireOutDateTime"],
    "modified_at": ["ModifiedOnDateTime_dt", "ModifiedOnDateTime", "Modified on"],
}
# The perimeter layer prefixes its incident fields with attr_, and before April 2023 with irwin_.
COLUMNS = {
    key: [prefix + name for name in names for prefix in ("", "attr_", "irwin_")]
    for key, names in _FIELDS.items()
}
AMOUNTS = ("acres", "contained", "latitude", "longitude", "x", "y")
INSTANTS = tuple(key for key in COLUMNS if key.endswith("_at"))
# What follows when a column is missing. Without one that is needed, many answers may be wrong.
NEEDED = {
    "acres": "no fire can qualify by its size",
    "filed_at": "no filing time is known",
    "contained": "only a containment time shows that a fire is contained",
    "stage": "a final that was filed cannot be seen, and its fire may show as overdue",
}
ASSUMED = {
    "name": "a new incident is named by its number",
    "kind": "each incident is taken to be a wildfire",
    "fuel_model": "a fire's fuel is known only by its fuel group, if that is given",
    "team": "no incident qualifies by its team",
    "full": "a fire with no other strategy reports daily",
    "complex_name": "no fire can be matched with its complex",
    "irwin_id": "a fire whose number has changed looks like a new one",
}
SITUATION_REPORT_COLUMNS = frozenset({"x100pct", "imttype", "postdateisoformat"})

# Alaska's coordination center and the Fish and Wildlife Service each go by two codes.
SAME_CODES = {"AKCC": "AICC", "USFWS": "FWS"}
BLANKS = frozenset(
    spelling
    for blank in ("", "Null", "<Null>", "None", "NaN", "NaT", "N/a", "#N/A", "NA", "-")
    for spelling in (blank, blank.lower(), blank.upper())
)
# Any other category, such as a flood or a false alarm, is not a fire.
KINDS: dict[str, Kind] = {
    "wf": "wildfire",
    "wfu": "wildfire",
    "wildfire": "wildfire",
    "cx": "complex",
    "complex": "complex",
    "incidentcomplex": "complex",
    "rx": "prescribed",
    "prescribed": "prescribed",
    "prescribedfire": "prescribed",
}
STAGES: dict[str, Stage] = {
    "i": "initial",
    "initial": "initial",
    "u": "update",
    "update": "update",
    "f": "final",
    "final": "final",
}
FLAGS = dict.fromkeys(("1", "1.0", "true", "yes", "y"), True)
FLAGS |= dict.fromkeys(("0", "0.0", "false", "no", "n"), False)
