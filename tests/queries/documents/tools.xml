<kit><tool>Boat hook</tool><tool>Boat  hook</tool><tool>Oar</tool></kit>
