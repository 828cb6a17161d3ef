"""Prints a template as CloudFormation's SAM transform expands it: transform.py TEMPLATE"""
import json
import sys
from pathlib import Path

from samtranslator.translator.transform import transform
from samtranslator.yaml_helper import yaml_parse

template = yaml_parse(Path(sys.argv[1]).read_text())
for resource in template["Resources"].values():
    for name in {"CodeUri", "DefinitionUri"} & resource["Properties"].keys():
        resource["Properties"][name] = "s3://bucket/key"  # as `sam deploy` leaves them
print(json.dumps(transform(template, {}, None)))
